#pragma once

#include <array>
#include <vector>

#include "fem/sample/sample.hpp"

namespace fem {

/// Two conducting pieces that share a face, or a piece that has a face on a wall of the sample.
struct Contact {
  int piece;
  int other;  ///< Negative for a wall.
  /// How far the other's periodic image lies that it touches. For a wall, its outward normal.
  std::array<double, 3> shift;

  auto operator<=>(const Contact&) const = default;
};

/// For each piece, whether it is joined to a path across the sample along each axis: between the
/// two walls, or to its own periodic image.
[[nodiscard]] std::vector<std::array<bool, 3>> percolation(int pieces,
                                                           const std::vector<Contact>& contacts);

}  // namespace fem
