#pragma once

#include <array>
#include <vector>

namespace fem {

/// A conforming mesh of quadrilaterals or hexahedra. Only its topology matters: the coordinates
/// must merely give each cell a volume, of either sign.
struct MeshTopology {
  int dimension;
  std::vector<std::array<double, 3>> vertices;
  /// Bit a of a corner's place is its coordinate along the cell's axis a.
  std::vector<std::array<int, 8>> cells;
};

/// Global numbers of the points {0 ... order}^dimension of each cell, first axis fastest.
struct NodeNumbers {
  int count;
  std::vector<std::vector<int>> of_cell;
};

/// Shares nodes between cells as deal.II's DoFHandler does for FE_Q(order).
[[nodiscard]] NodeNumbers number_nodes(const MeshTopology& mesh, int order);

}  // namespace fem
