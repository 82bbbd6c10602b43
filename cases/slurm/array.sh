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
sweep=("${HOMOGENIZE:-homogenize}" sweep "${1:?the case file}" --output "${2:?the output folder}")
# Any array covers all that is missing, so it may start anywhere and have gaps: 0-15:4, or 3,7.
place=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN))
span=$((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN))
count=${SLURM_ARRAY_TASK_COUNT:-$((span + 1))}
step=$((count == 2 ? span : ${SLURM_ARRAY_TASK_STEP:-1}))
if ((span == (count - 1) * step)); then
  exec "${sweep[@]}" --shard "$((place / step))/$count"
fi
# Slurm does not tell an element of an uneven list its place, so the last one also fills the gaps.
"${sweep[@]}" --shard "$place/$((span + 1))" || ((place == span))
if ((place == span)); then exec "${sweep[@]}"; fi
