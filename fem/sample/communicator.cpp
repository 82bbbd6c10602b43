#include "fem/sample/communicator.hpp"

#include <mpi.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <numeric>
#include <string>
#include <vector>

namespace fem {

Communicator Communicator::world() {
  Communicator communicator;
  MPI_Comm_rank(MPI_COMM_WORLD, &communicator.rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &communicator.size_);
  return communicator;
}

double Communicator::sum(double value) const {
  if (size_ > 1) MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);
  return value;
}

Vector Communicator::gather(const Vector& own) const {
  if (size_ == 1) return own;
  const auto count = static_cast<int>(own.size());
  std::vector<int> counts(size_);
  MPI_Allgather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, MPI_COMM_WORLD);
  std::vector<int> starts(size_ + 1);
  std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
  Vector all(starts.back());
  MPI_Allgatherv(own.data(), count, MPI_DOUBLE, all.data(), counts.data(), starts.data(),
                 MPI_DOUBLE, MPI_COMM_WORLD);
  return all;
}

void Communicator::pass(std::span<const double> sent, std::span<double> received, int step) const {
  if (size_ == 1) return (void)std::ranges::copy(sent, received.begin());
  MPI_Sendrecv(sent.data(), static_cast<int>(sent.size()), MPI_DOUBLE,
               (rank_ + size_ + step) % size_, 0, received.data(),
               static_cast<int>(received.size()), MPI_DOUBLE, (rank_ + size_ - step) % size_, 0,
               MPI_COMM_WORLD, MPI_STATUS_IGNORE);
}

Vector Communicator::shifted(const Vector& sent, int step) const {
  const auto count = static_cast<double>(sent.size());
  double coming = 0;
  pass({&count, 1}, {&coming, 1}, step);
  Vector received(static_cast<Index>(coming));
  pass({sent.data(), sent.data() + sent.size()},
       {received.data(), received.data() + received.size()}, step);
  return received;
}

void Communicator::transpose(std::span<double> parts) const {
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
  // Under srun it would look for Slurm's launcher, and die if that has no PMIx.
  std::map<std::string, std::string> hidden;
  for (char** entry = environ; *entry != nullptr && std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr;
       ++entry) {
    const std::string_view text = *entry;
    const std::size_t mark = text.find('=');
    if (text.starts_with("SLURM_") || text.starts_with("PMI"))
      hidden.emplace(text.substr(0, mark), text.substr(mark + 1));
  }
  for (const auto& [name, value] : hidden) unsetenv(name.c_str());
  MPI_Init(nullptr, nullptr);
  for (const auto& [name, value] : hidden) setenv(name.c_str(), value.c_str(), 1);
  std::atexit([] { MPI_Finalize(); });
}

}  // namespace fem
