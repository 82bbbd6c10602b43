#pragma once

#include <cstddef>
#include <span>

namespace homogenization {

/// Whether mpirun or srun started this process as one of several that can talk. Starting MPI takes
/// half a second, so this only reads the environment.
[[nodiscard]] bool launched_with_mpi();

/// MPI, from start to end.
class Ranks {
 public:
  Ranks();
  ~Ranks();
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] bool is_root() const { return rank_ == 0; }

  /// Ends all ranks, when this one alone has failed and the others would wait for it.
  static void abort();

  /// Gives all ranks the root's value, or its bytes. All must call.
  [[nodiscard]] static int share(int value);
  static void share(std::span<std::byte> bytes);

 private:
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace homogenization
