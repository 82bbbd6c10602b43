#pragma once

#include <array>
#include <vector>

#include "fem/sample/sample.hpp"
#include "fem/unstructured/mesh_nodes.hpp"

namespace fem {

/// The unknown of each node; negative where the fluctuation is 0: on an electrode, outside the
/// conductors, or at the one node that holds each floating piece.
struct MeshUnknowns {
  int count = 0;
  std::vector<int> of_node;
};

/// How the conducting elements hang together under a boundary condition.
class Conduction {
 public:
  /// @throws BadMesh if the mesh is to be periodic, and is not.
  Conduction(const Mesh& mesh, const MeshNodes& nodes, const Conductivities& phases,
             Boundary boundary);

  /// Whether any path carries heat across the cell along an axis.
  [[nodiscard]] bool percolates(int axis) const;

  /// For a periodic cell they do not depend on the axis.
  [[nodiscard]] MeshUnknowns unknowns(int axis) const;

 private:
  const MeshNodes& nodes_;
  Boundary boundary_;
  std::array<std::vector<std::pair<int, int>>, 3> pairs_;
  std::vector<int> piece_;  // Of each node, within the box; negative outside the conductors.
};

}  // namespace fem
