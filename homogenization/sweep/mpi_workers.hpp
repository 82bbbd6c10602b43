#pragma once

#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "homogenization/sweep/work_list.hpp"

namespace homogenization {

/// Whether mpirun or srun started this process as one of several that can talk. Starting MPI takes
/// half a second, so this only reads the environment.
[[nodiscard]] bool launched_with_mpi();

/// For tasks of an srun without an MPI plugin, which cannot talk: this one's share.
[[nodiscard]] std::optional<Shard> srun_shard();

/// MPI, from start to end. Every member but is_root and abort must be called by all ranks.
class Ranks {
 public:
  Ranks();
  ~Ranks();
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;

  [[nodiscard]] bool is_root() const { return rank_ == 0; }

  /// Ends all ranks, when this one alone has failed and the others would wait for it.
  static void abort();

  /// The root's value.
  [[nodiscard]] static int share(int value);
  static void share(std::vector<Status>& statuses);

  /// Every rank computes, and a thread of the root hands out tasks as they come free.
  /// Returns, on the root, why the work stopped early, if it did.
  [[nodiscard]] std::optional<std::string> run(const WorkList& work, std::ostream& log) const;

 private:
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace homogenization
