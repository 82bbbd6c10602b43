#include "homogenization/sweep/ranks.hpp"

#include <mpi.h>

#include <cstdlib>
#include <stdexcept>

#include "homogenization/input/environment.hpp"

namespace homogenization {

bool launched_with_mpi() {
  const double slurm_tasks = from_environment("SLURM_STEP_NUM_TASKS", 2);
  const double pmix_size = std::getenv("PMIX_RANK") != nullptr ? slurm_tasks : 1;
  const double srun_size = is_in_slurm_shell() ? 1 : from_environment("PMI_SIZE", pmix_size);
  return from_environment("OMPI_COMM_WORLD_SIZE", srun_size) > 1;
}

Ranks::Ranks() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_MULTIPLE, &provided);
  if (provided < MPI_THREAD_MULTIPLE)
    throw std::runtime_error("this MPI has no threads; use --shard");
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
}

Ranks::~Ranks() { MPI_Finalize(); }

void Ranks::abort() { MPI_Abort(MPI_COMM_WORLD, 1); }

int Ranks::share(int value) {
  MPI_Bcast(&value, 1, MPI_INT, 0, MPI_COMM_WORLD);
  return value;
}

void Ranks::share(std::span<std::byte> bytes) {
  MPI_Bcast(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, 0, MPI_COMM_WORLD);
}

}  // namespace homogenization
