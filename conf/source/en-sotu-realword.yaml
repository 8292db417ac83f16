# generated real-word errors in State of the Union addresses
licence: public domain
credit: the American Presidency Project
unavailable: only the maintainers have this set, and dataset=spellbench-v1-realword is of the same design
paths: [errors/en-sotu-realword/test.tsv]
