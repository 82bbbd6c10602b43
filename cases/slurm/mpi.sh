#!/usr/bin/env bash
# A sweep as one MPI job: points are handed out as ranks become free.
#
#   sbatch --ntasks=64 cases/slurm/mpi.sh CASE DIR
#
# Submit it again after a time limit or a failure, with any number of tasks; it computes only what
# is missing. HOMOGENIZE names the program, if it is not on the PATH. If `srun --mpi=list` has no
# pmix, set SLURM_MPI_TYPE=none: the tasks then split the points evenly beforehand.
#SBATCH --job-name=homogenize
#SBATCH --ntasks=2
#SBATCH --mem-per-cpu=3G
#SBATCH --time=01:00:00
set -euo pipefail
exec srun --mpi="${SLURM_MPI_TYPE:-pmix}" "${HOMOGENIZE:-homogenize}" sweep "${1:?the case file}" \
  --output "${2:?the output folder}"
