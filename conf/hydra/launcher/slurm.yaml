# a Slurm job array, with a job for each cell
defaults:
  - submitit_slurm

partition: null
cpus_per_task: 2
mem_gb: 8
timeout_min: 120
array_parallelism: 32
