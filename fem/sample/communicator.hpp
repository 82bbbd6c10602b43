#pragma once

#include <cstddef>
#include <span>

#include "fem/numerics/matrix.hpp"

namespace fem {

/// The processes that share one solve: all MPI ranks, or this process alone, which needs no MPI.
class Communicator {
 public:
  Communicator() = default;

  /// MPI must be running.
  [[nodiscard]] static Communicator world();

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }

  /// Where the share of `rank` begins, of `count` things dealt out in order.
  [[nodiscard]] std::ptrdiff_t share_start(std::ptrdiff_t count, int rank) const {
    return count * rank / size_;
  }

  [[nodiscard]] double sum(double value) const;

  [[nodiscard]] Eigen::Vector3d sum(Eigen::Vector3d values) const {
    for (double& value : values) value = sum(value);
    return values;
  }

  /// The values of all ranks, one after another.
  [[nodiscard]] Vector gather(const Vector& own) const;

  /// Sends to the rank `step` places on, around a ring.
  void pass(std::span<const double> sent, std::span<double> received, int step) const;

  /// The same, for any number of values.
  [[nodiscard]] Vector shifted(const Vector& sent, int step) const;

  /// Part i of `parts` changes places with this rank's part at rank i.
  void transpose(std::span<double> parts) const;

 private:
  int rank_ = 0;
  int size_ = 1;
};

/// Starts MPI unless it runs already, and then ends it at exit. Trilinos needs it even alone.
void start_mpi();

}  // namespace fem
