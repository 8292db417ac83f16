# Russian social media: three quarters of the SpellRuEval 2016 development set
licence: not stated; the repository is MIT
credit: Sorokin et al., SpellRuEval; from ai-forever/sage
download_mb: 0.6
files:
  errors/ru-spellrueval/train.tsv:
    sha256: ef57a687110a53383b89db692e396e8b41b645cb295463203de1aa806cb2085b
    from: &origins
      - repository: ai-forever/sage
        commit: 9a6cd01bc44c152adef8880af7e75fbc9a344664
        paths: data/example_data/RUSpellRU/{sources,corrections}.txt
    cut: {_target_: spellbench.download.cuts.tables.parallel, first: 0, every: 2}
  errors/ru-spellrueval/test.tsv:
    sha256: 116c08ae37e53b6c8b4e287630a917dd1d338312d5900061078b3830b275f99e
    from: *origins
    cut: {_target_: spellbench.download.cuts.tables.parallel, first: 1, every: 4}
