# your own spaCy model, by package name or folder
_target_: spellbench.analysis.pipelines.Spacy
