# Whose errors our sets have, and of which kind. Any other set is only said to be generated, or read from a file.
people's real-word errors: [en-docs-realword, en-cweb-realword, en-web-realword, en-wiki-realword, en-zesch, de-zesch]
people's non-word errors: [en-docs-nonword]
people's spelling errors: [en-bea, en-holbrook, en-jfleg, de-falko-merlin, ru-spellrueval, ru-spellrueval-2016]
people's missing diacritics: [sr-diacritics]
people's errors of all kinds: [ar-zaebuc]
generated non-word errors: [spellbench-v1-nonword, spellbench-v2-en-nonword]
generated real-word errors: [spellbench-v1-realword, spellbench-v2-en-realword, en-mined, en-sotu-realword]
generated semantic errors: [spellbench-v1-semantic, spellbench-v1-semantic-matched, spellbench-v2-en-semantic, de-semantic,
  spellbench-v2-ru-semantic, spellbench-v2-sr-semantic, spellbench-v2-ar-semantic, spellbench-v2-ko-semantic]
