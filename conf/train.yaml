defaults:
  - _self_
  - analyser: affixes
  - language: en
  - corpus: sotu
  - network: mlm-local

_settings_: spellbench.commands.settings.NetworkRun
data: ${spellbench.data_folder:}  # where the named public data lies
output: ???
validation:
  _settings_: spellbench.commands.settings.Validation
