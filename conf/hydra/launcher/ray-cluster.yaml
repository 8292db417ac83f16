# a running Ray cluster: the one in RAY_ADDRESS, or else the one that this machine belongs to
defaults:
  - ray

ray:
  init:
    address: auto
    object_store_memory: null  # the launcher's own default is refused by a cluster that is already up
    log_to_driver: false  # it would print the workers' logs to standard output
  remote:
    num_cpus: 1
    max_retries: 1  # a cell whose node is lost is tried once more
