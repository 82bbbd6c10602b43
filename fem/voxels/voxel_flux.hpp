#pragma once

#include <array>
#include <vector>

#include "fem/network/network_multigrid.hpp"
#include "fem/sample/two_bounds.hpp"
#include "fem/voxels/voxel_temperature.hpp"

namespace fem {

/// A flux without divergence, from cell-centred finite volumes. Across a face along axis a,
///
///   q = (w' - w + h (s + s') / 2) / (h (1 / k_aa + 1 / k'_aa) / 2),
///
/// where s is the mean gradient, plus for an oblique tensor the sum of k_ab / k_aa du / dx_b over
/// b != a, taken from the temperature u. Whatever the iteration leaves unbalanced is routed away.
/// The flux is then the Raviart-Thomas field that is linear between the faces, whose energy in a
/// voxel with the mean m and the differences d is m . k^-1 m + sum (k^-1)_aa d_a^2 / 12.
class VoxelFlux {
 public:
  VoxelFlux(const VoxelCells& cells, const Conductivities& phases);

  [[nodiscard]] bool needs_temperature() const { return is_oblique_; }

  /// The faces as conductances between the cells, and to the electrodes of `axis`.
  [[nodiscard]] Network face_network(int axis) const;

  /// Starts from the cells' means of the temperature, which must be solved for this axis.
  TrialField solve(int axis, const VoxelTemperature& temperature, const NetworkMultigrid& multigrid,
                   const IterationLimits& limits);

  /// Drops the solution of the last axis.
  void forget() { potential_ = Vector(); }

 private:
  struct Face {
    int low;
    int high;
    int axis;
    double conductance;
  };

  template <typename Visit>
  void for_each_face(int load, const Visit& visit) const;
  [[nodiscard]] double current(const Face& face, const Vector& w) const;
  void start_from(const VoxelTemperature& temperature, bool keeps_potential);
  double balance(const NetworkMultigrid& multigrid, double wanted);
  [[nodiscard]] TrialField energies() const;

  const VoxelCells& cells_;
  const Conductivities& phases_;
  std::vector<Eigen::Vector3d> half_resistances_;  // Of each phase.
  bool is_oblique_ = false;
  int axis_ = -1;
  Vector potential_;
  std::array<Vector, 3> slopes_;    // The oblique part of s.
  std::array<Matrix, 3> currents_;  // Of each load: q / h on the three upper faces of each cell.
};

}  // namespace fem
