# Other people's figures on test sets of ours, in percent. `test` is that part of the signature.
- test: 193f83dd30  # ru-spellrueval-2016
  task: correction
  source: Sorokin and Shavrina, Dialogue 2016, Table 5
  systems:
    the winner of SpellRuEval 2016: {precision: 82.0, recall: 69.3, f1: 75.1}

- test: 193f83dd30
  task: correction
  source: the README of github.com/ai-forever/sage at commit 9a6cd01
  caveat: It is scored by SAGE's own tool, on its edition of the same sentences.
  systems:
    the SAGE service: {precision: 90.3, recall: 86.3, f1: 88.2}
    FRED-T5 large, fine-tuned: {precision: 88.4, recall: 80.9, f1: 84.5}
    GPT-4: {precision: 54.9, recall: 76.7, f1: 64.0}
    GPT-3.5 Turbo: {precision: 33.6, recall: 58.5, f1: 42.7}

- test: a79c647c7c  # en-zesch
  task: detection
  source: the README of LPSpell, github.com/Arstoienn/lpspell at commit ccf3560
  caveat: >-
    It is scored by LPSpell's own tool, on 451 sentences and also on a corrected copy of each, where any flag is a false
    alarm. Our set has no such copies. The figures of both systems leave out their dictionary flags.
  systems:
    LPSpell with Qwen2.5-0.5B: {precision: 88, recall: 59}
    LanguageTool 6.6 with n-grams: {precision: 58, recall: 10}
