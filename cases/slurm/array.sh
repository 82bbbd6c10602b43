#!/usr/bin/env bash
# A sweep as a job array: each element does one shard, and all share the output folder.
#
#   sbatch cases/slurm/array.sh CASE DIR
#
# Submit it again after a time limit or a failure; it computes only what is missing.
# HOMOGENIZE names the program, if it is not on the PATH.
#SBATCH --job-name=homogenize
#SBATCH --array=0-3
#SBATCH --cpus-per-task=1
#SBATCH --mem-per-cpu=3G
#SBATCH --time=01:00:00
set -euo pipefail
# Count the shards from the array's ends, so that an array need not start at 0.
shard=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN))/$((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN + 1))
exec "${HOMOGENIZE:-homogenize}" sweep "${1:?the case file}" --output "${2:?the output folder}" --shard "$shard"
