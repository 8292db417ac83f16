- id: spellbench
  name: spellbench
  description: Find spelling and real-word errors in prose. Add args [--write] to make the sure corrections.
  entry: spellbench check --strict
  language: python
  files: (?i)\.(txt|text|md|markdown|mdown|qmd|rmd|tex|ltx|latex|html|htm|xhtml|rst|rest)$
  exclude: (^|/)((requirements|constraints)[^/]*|CMakeLists|robots)\.txt$
  require_serial: true  # one process loads the model once
