#include "fem/sample/team.hpp"

#include <mpi.h>

#include <algorithm>
#include <cstdlib>

namespace fem {

Team Team::world() {
  Team team;
  MPI_Comm_rank(MPI_COMM_WORLD, &team.rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &team.size_);
  return team;
}

double Team::sum(double value) const {
  if (size_ > 1) MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  return value;
}

void Team::pass(std::span<const double> sent, std::span<double> received, int step) const {
  if (size_ == 1) return (void)std::ranges::copy(sent, received.begin());
  const auto count = static_cast<int>(sent.size());
  MPI_Sendrecv(sent.data(), count, MPI_DOUBLE, (rank_ + size_ + step) % size_, 0, received.data(),
               count, MPI_DOUBLE, (rank_ + size_ - step) % size_, 0, MPI_COMM_WORLD,
               MPI_STATUS_IGNORE);
}

void Team::transpose(std::span<double> parts) const {
  if (size_ == 1) return;
  MPI_Alltoall(MPI_IN_PLACE, 0, MPI_DOUBLE, parts.data(), static_cast<int>(parts.size()) / size_,
               MPI_DOUBLE, MPI_COMM_WORLD);
}

void start_mpi() {
  int is_running = 0;
  MPI_Initialized(&is_running);
  if (is_running != 0) return;
  // Alone, Open MPI needs neither a daemon nor a search for networks.
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  setenv("OMPI_MCA_pml", "ob1", 0);
  setenv("OMPI_MCA_btl", "self", 0);
  MPI_Init(nullptr, nullptr);
  std::atexit([] { MPI_Finalize(); });
}

}  // namespace fem
