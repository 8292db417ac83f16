# @package _global_
# the benchmark's protocol: clean sentences are scored too, and no held-out text is in training
