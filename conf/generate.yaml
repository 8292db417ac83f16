defaults:
  - _self_
  - analyser: affixes
  - errors: realword
  - language: en
  - corpus: sotu

_settings_: spellbench.commands.settings.GenerateSettings
data: ${spellbench.data_folder:}  # where the named public data lies
output: ???
split:
  _settings_: spellbench.commands.settings.SetShares
  seed: ${seed}
