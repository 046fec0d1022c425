# Needs snakemake-executor-plugin-slurm, and a directory that all nodes share.
executor: slurm
jobs: 100
keep-going: true
rerun-incomplete: true
latency-wait: 60
# Otherwise a shell expands any $ in the names of files.
slurm-pass-command-as-script: true
# Where the cluster asks for them:
# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition
