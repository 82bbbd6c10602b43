#pragma once

#include <array>
#include <vector>

#include "fem/unstructured/mesh_cell.hpp"
#include "fem/unstructured/mesh_nodes.hpp"

namespace fem {

/// A mesh with its boundary condition and its materials.
struct ConductingMesh {
  const Mesh& mesh;
  const MeshCell& cell;
  Conductivities phases;

  [[nodiscard]] int block_of(int element) const { return cell.faces.elements[element].block; }
  [[nodiscard]] const Eigen::Matrix3d& k(int element) const {
    return phases[mesh.blocks[block_of(element)].phase];
  }
  [[nodiscard]] bool conducts(int element) const { return k(element).trace() > 0; }
  [[nodiscard]] bool conducts(const Joint& joint) const {
    return conducts(joint.a.element) && conducts(joint.b.element);
  }
  [[nodiscard]] NodeVectors positions(int element) const {
    return positions_of(mesh, mesh.blocks[block_of(element)], cell.faces.elements[element].index);
  }
  /// The two sides of unmatched periodic faces.
  [[nodiscard]] Joint joint_of(const FaceOverlap& overlap) const {
    return {cell.faces.outer[overlap.a].side, cell.faces.outer[overlap.b].side, overlap.shift};
  }

  /// Whether any path carries heat across the cell along each axis.
  [[nodiscard]] std::array<bool, 3> percolates() const;
};

/// The unknown of each node; negative where the fluctuation is 0: on an electrode, outside the
/// conductors, or at the one node that holds each floating piece.
struct MeshUnknowns {
  static constexpr int on_electrode = -2;

  /// For a periodic cell they do not depend on the axis.
  MeshUnknowns(const ConductingMesh& sample, const MeshNodes& nodes, int axis);

  int count = 0;
  std::vector<int> of_node;
};

}  // namespace fem
