# @package _global_
# the noisy-channel corrector, which compares scorers on equal terms: scorer=ngram,cooccurrence,masked-lm
defaults:
  - override /scorer: ngram

model:
  _target_: spellbench.baselines.channel.NoisyChannel
  name: ${scorer.name}
  scorer: ${scorer}
  # A slow scorer's config asks for a prefilter. Setting these keys gives every scorer the same one.
  least_log_odds: ${oc.select:scorer.prefilter.least_log_odds,null}
  shortlist: ${oc.select:scorer.prefilter.shortlist,null}
