# your own text: plain, CoNLL-U, JSONL, parquet or a table; a file, a folder or a list
_target_: spellbench.data.corpus_sources.files
name: null
path: ???
encoding: null
documents: auto  # or blank-line, file
column: text
split: train  # of a saved or downloaded datasets folder
wrapped: null  # whether the lines of a paragraph are to be joined; null tells by their lengths
