#pragma once

#include <Eigen/Core>
#include <vector>

#include "fem/membrane/sheet.hpp"
#include "fem/numerics/line_basis.hpp"

namespace fem {

/// The nodes of one rectangle, x fastest. Each has the temperature of a numbered node in a
/// neighbouring image of the cell, plus the mean gradient times `translation`.
struct RectangleNodes {
  struct Node {
    int number;
    Eigen::Vector2d translation;
  };
  std::vector<Node> nodes;

  /// On a seam, row `seam_row` lists the nodes of the seam's longer interval instead, and
  /// `from_seam` interpolates from those to the rectangle's own. Otherwise it is negative.
  int seam_row = -1;
  Matrix from_seam;
};

struct SheetNodes {
  int count;
  std::vector<RectangleNodes> rectangles;
};

/// Continuous, periodic elements on the given Gauss-Lobatto points.
[[nodiscard]] SheetNodes number_sheet(const Sheet& sheet, const Vector& points);

}  // namespace fem
