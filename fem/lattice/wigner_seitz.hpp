#pragma once

#include <Eigen/Core>
#include <array>
#include <vector>

#include "fem/lattice/lattice_cell.hpp"

namespace fem {

/// A point in integer coordinates, so that symmetries map points onto each other exactly.
using IntegerPoint = std::array<int, 3>;

/// The cone from the inclusion's centre over a flat triangle (in 2D a segment) of the cell's face.
struct Sector {
  std::array<IntegerPoint, 3> corners;  ///< First the face's centre, then d - 1 others.
  int shape;                            ///< Equal for congruent sectors.
};

/// The wedge x >= 0, y >= z >= 0 of a lattice's Wigner-Seitz cell: 1/16 in 3D, 1/4 in 2D.
/// Under a mean gradient along x, the temperature is odd in x and even in its other mirrors.
struct Wedge {
  int dimension;
  int y_unit;  ///< A point's y is counted in units of 1 / sqrt(y_unit).
  std::vector<Sector> sectors;

  /// In units of half the distance between neighbours.
  [[nodiscard]] Eigen::Vector3d position(const IntegerPoint& point) const;

  /// ln |position|; exactly 0 at the centres of the nearest faces, where inclusions touch.
  [[nodiscard]] double log_distance(const IntegerPoint& point) const;

  [[nodiscard]] double volume() const;

  /// The volume fraction of touching inclusions.
  [[nodiscard]] double packing() const;

  /// The orthogonal maps whose images of the wedge make up the cell.
  [[nodiscard]] std::vector<Eigen::Matrix3d> mirror_images() const;
};

[[nodiscard]] const Wedge& wedge_of(Lattice lattice);

/// The mirror image of a point that lies in the wedge.
[[nodiscard]] IntegerPoint fold(IntegerPoint point);

}  // namespace fem
