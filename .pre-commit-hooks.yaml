- id: spellbench
  name: spellbench
  description: Find spelling and real-word errors in prose. Add args [--write] to make the sure corrections.
  entry: spellbench check --strict
  language: python
  files: (?i)\.(txt|text|md|markdown|rst|tex|html?)$
  exclude: (^|/)((requirements|constraints)[^/]*|CMakeLists|robots)\.txt$
  require_serial: true  # one process loads the model once
