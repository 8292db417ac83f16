# Russian social media: SpellRuEval 2016 with its official test set
licence: not stated
credit: Sorokin et al., SpellRuEval; from ai-forever/sage and sadov-m/comp_linguistics
download_mb: 1.2
files:
  errors/ru-spellrueval-2016/train.tsv:
    sha256: 5a16029c2b02a6f1c94623b658be85dd529a2d1c11a8df1c1b74e91b924ea673
    from:
      - repository: ai-forever/sage
        commit: 9a6cd01bc44c152adef8880af7e75fbc9a344664
        paths: data/example_data/RUSpellRU/{sources,corrections}.txt
    cut: {_target_: spellbench.download.cuts.tables.parallel}
  errors/ru-spellrueval-2016/test.tsv:
    sha256: 355fec28329f634854f2661c90b411fdc6b66cb775f0f8c708352332b0530cba
    from:
      - repository: sadov-m/comp_linguistics
        commit: 1ed30897eae17adda29779f2bfc62c1c5a79eda3
        paths: spell_checking/{test,corr}_sample_testset.txt
    cut: {_target_: spellbench.download.cuts.tables.parallel}
