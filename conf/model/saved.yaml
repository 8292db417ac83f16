# any model that `spellbench train model=NAME` saved
_target_: spellbench.pipeline.saved.SavedModel
name: ${spellbench.saved_name:${.path}}
