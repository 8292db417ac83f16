# @package _global_
# no axes of its own: only what the command line gives
hydra:
  sweeper:
    params: {}
