#pragma once

#include <array>
#include <vector>

#include "fem/numerics/line_basis.hpp"

namespace fem {

/// The nodes on a cell's boundary that carry an element's unknowns, as a subset of the lattice
/// {0 ... order}^dimension. A lattice point's index runs fastest along the first axis.
struct TraceNodes {
  int dimension;
  int order;
  LineRule rule;  ///< Place and lumped weight of each lattice line; symmetric about 1/2.
  std::vector<int> indices;

  [[nodiscard]] std::array<int, 3> coordinates(int index) const {
    const int n = order + 1;
    return {index % n, index / n % n, index / (n * n)};
  }

  [[nodiscard]] int lattice_size() const {
    return (order + 1) * (order + 1) * (dimension == 3 ? order + 1 : 1);
  }

  /// The number of faces of the cell on which a lattice point lies.
  [[nodiscard]] int face_count(int index) const {
    const auto at = coordinates(index);
    int count = 0;
    for (int axis = 0; axis < dimension; ++axis) count += at[axis] % order == 0 ? 1 : 0;
    return count;
  }

  /// Positions in `indices` of the nodes on one face, first axis fastest.
  [[nodiscard]] std::vector<int> on_face(int axis, int side) const {
    std::vector<int> nodes;
    for (int node = 0; node < std::ssize(indices); ++node) {
      if (coordinates(indices[node])[axis] == side * order) nodes.push_back(node);
    }
    return nodes;
  }
};

}  // namespace fem
