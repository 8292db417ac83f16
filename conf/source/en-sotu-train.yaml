# State of the Union addresses, tokenised
licence: public domain
credit: the American Presidency Project
unavailable: it is a cut of the speeches that only the maintainers have, and corpus=sotu has them all
paths: [corpora/en-sotu-train.txt.gz]
