#pragma once

#include <vector>

#include "fem/voxels/trilinear.hpp"

namespace fem {

/// The trilinear stiffness of a whole image, with one value at every node.
class VoxelOperator {
 public:
  VoxelOperator(const VoxelGrid& grid, const Conductivities& phases);

  /// `forces` = A (w + gradient . x). Fills w's last column from the rank above. The means are
  /// formed only with a gradient.
  VoxelMeans apply(Matrix& w, const Eigen::Vector3d& gradient, Matrix& forces) const;

 private:
  const VoxelGrid& grid_;
  std::vector<VoxelStiffness> stiffness_;
};

}  // namespace fem
