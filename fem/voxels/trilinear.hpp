#pragma once

#include <array>
#include <vector>

#include "fem/voxels/voxel_grid.hpp"

namespace fem {

// The stiffness of trilinear elements, fully integrated and never assembled.
//
// Sums and differences of a voxel's eight values split its temperature into the modes x, y, z, xy,
// xz, yz and xyz, which barely couple. That takes a third of the work of an 8 x 8 matrix, and
// keeps its digits at high contrast.

/// Of the four nodes at one x: their sum, and their differences along y, z, and both.
struct NodeColumn {
  double sum;
  double y;
  double z;
  double yz;

  /// From their values, y fastest.
  [[nodiscard]] static NodeColumn of(double v0, double v1, double v2, double v3) {
    return {(v3 + v2) + (v1 + v0), (v3 - v2) + (v1 - v0), (v3 + v2) - (v1 + v0),
            (v3 - v2) - (v1 - v0)};
  }

  /// The transpose of that, for forces.
  void add_to(double& f0, double& f1, double& f2, double& f3) const {
    f0 += (sum - z) - (y - yz);
    f1 += (sum - z) + (y - yz);
    f2 += (sum + z) - (y + yz);
    f3 += (sum + z) + (y + yz);
  }
};

struct VoxelMeans {
  double energy = 0;
  Eigen::Vector3d flux = Eigen::Vector3d::Zero();  ///< k grad u, over 4 times the spacing.

  VoxelMeans& operator+=(const VoxelMeans& more) {
    energy += more.energy;
    flux += more.flux;
    return *this;
  }
  /// Summed over the ranks, with the flux in its own units.
  [[nodiscard]] VoxelMeans total(const VoxelGrid& grid) const;
};

/// Of one phase, divided by the image's volume.
struct VoxelStiffness {
  VoxelStiffness(const VoxelGrid& grid, const Eigen::Matrix3d& k);

  Eigen::Matrix3d linear;    ///< k_ab / (16 h_a h_b voxels)
  Eigen::Vector3d bilinear;  ///< Of yz, xz and xy.
  double trilinear;
  bool is_diagonal;

  /// Returns the forces on the left nodes, with those `carried` from the voxel before, which it
  /// replaces by those on the right nodes. `rise` is 4 times the mean gradient's rise over a voxel.
  template <bool IsLoaded>
  [[gnu::always_inline]] NodeColumn apply(const NodeColumn& left, const NodeColumn& right,
                                          const Eigen::Vector3d& rise, NodeColumn& carried,
                                          VoxelMeans& sums) const {
    const double gx = right.sum - left.sum + (IsLoaded ? rise[0] : 0);
    const double gy = right.y + left.y + (IsLoaded ? rise[1] : 0);
    const double gz = right.z + left.z + (IsLoaded ? rise[2] : 0);
    const double yz = right.yz + left.yz;
    const double xz = right.z - left.z;
    const double xy = right.y - left.y;
    const double xyz = right.yz - left.yz;

    double fx = linear(0, 0) * gx;
    double fy = linear(1, 1) * gy;
    double fz = linear(2, 2) * gz;
    double fyz = bilinear[0] * yz;
    double fxz = bilinear[1] * xz;
    double fxy = bilinear[2] * xy;
    const double fxyz = trilinear * xyz;
    if (!is_diagonal) {
      fx += linear(0, 1) * gy + linear(0, 2) * gz;
      fy += linear(0, 1) * gx + linear(1, 2) * gz;
      fz += linear(0, 2) * gx + linear(1, 2) * gy;
      fyz += (linear(0, 1) * xz + linear(0, 2) * xy) / 3;
      fxz += (linear(0, 1) * yz + linear(1, 2) * xy) / 3;
      fxy += (linear(0, 2) * yz + linear(1, 2) * xz) / 3;
    }
    if constexpr (IsLoaded) {
      sums.energy += fx * gx + fy * gy + fz * gz + fyz * yz + fxz * xz + fxy * xy + fxyz * xyz;
      sums.flux += Eigen::Vector3d(fx, fy, fz);
    }
    const NodeColumn forces{carried.sum - fx, carried.y + fy - fxy, carried.z + fz - fxz,
                            carried.yz + fyz - fxyz};
    carried = {fx, fy + fxy, fz + fxz, fyz + fxyz};
    return forces;
  }
};

}  // namespace fem
