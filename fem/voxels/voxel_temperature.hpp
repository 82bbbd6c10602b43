#pragma once

#include <array>
#include <vector>

#include "fem/network/network_multigrid.hpp"
#include "fem/sample/two_bounds.hpp"
#include "fem/voxels/split_nodes.hpp"
#include "fem/voxels/trilinear.hpp"

namespace fem {

/// The temperature e . x + w of an image, trilinear on split nodes.
class VoxelTemperature {
 public:
  VoxelTemperature(const VoxelCells& cells, const Conductivities& phases);

  /// The voxels' edges as conductances, whose energy is 1 to 9 times that of the elements. Nodes on
  /// the electrodes of `axis` have no links, so a multigrid on it leaves them at 0.
  [[nodiscard]] Network edge_network(int axis) const;

  TrialField solve(int axis, const NetworkMultigrid& multigrid, const IterationLimits& limits);

  /// Drops the solutions, of which solve() otherwise gives the mutual energies.
  void forget() { fluctuations_ = {}; }

  [[nodiscard]] const SplitNodes& nodes() const { return nodes_; }
  /// w at the corners of a cell, for the last axis solved.
  [[nodiscard]] std::array<double, 8> corner_values(Index place) const;
  /// The mean of grad w over a cell, from those.
  [[nodiscard]] Eigen::Vector3d gradient(const std::array<double, 8>& values) const;

 private:
  template <bool IsLoaded>
  VoxelMeans apply(Vector& w, const Eigen::Vector3d& rise, Vector& forces) const;

  const VoxelCells& cells_;
  SplitNodes nodes_;
  std::vector<VoxelStiffness> stiffness_;
  std::array<Vector, 3> fluctuations_;
  int axis_ = 0;
};

}  // namespace fem
