#pragma once

#include <vector>

#include "fem/voxels/voxel_grid.hpp"

namespace fem {

/// The stiffness of trilinear elements, fully integrated and never assembled.
///
/// Sums and differences of a voxel's eight values split its temperature into the modes x, y, z, xy,
/// xz, yz and xyz, which barely couple. That takes a third of the work of an 8 x 8 matrix, and
/// keeps its digits at high contrast. Everything is divided by the image's volume.
class VoxelOperator {
 public:
  VoxelOperator(const VoxelGrid& grid, const Conductivities& phases);

  struct Means {
    double energy = 0;
    Eigen::Vector3d flux = Eigen::Vector3d::Zero();  ///< k grad u; only with a gradient.
  };

  /// `forces` = A (w + gradient . x). Fills w's last column from the rank above.
  Means apply(Matrix& w, const Eigen::Vector3d& gradient, Matrix& forces) const;

  struct Stiffness {
    Eigen::Matrix3d linear;    ///< k_ab / (16 h_a h_b voxels)
    Eigen::Vector3d bilinear;  ///< Of yz, xz and xy.
    double trilinear;
    bool is_diagonal;
  };

 private:
  const VoxelGrid& grid_;
  std::vector<Stiffness> stiffness_;
};

}  // namespace fem
