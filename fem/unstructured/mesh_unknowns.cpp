#include "fem/unstructured/mesh_unknowns.hpp"

#include <utility>

#include "fem/numerics/constraints.hpp"

namespace fem {

Conduction::Conduction(const Mesh& mesh, const MeshNodes& nodes, const Conductivities& phases,
                       Boundary boundary)
    : nodes_(nodes), boundary_(boundary), piece_(nodes.count(), -1) {
  for (int axis = 0; axis < mesh.dimension && boundary == Boundary::periodic; ++axis)
    pairs_[axis] = nodes.periodic_pairs(axis);
  Constraints connected(nodes.count());
  for (std::size_t b = 0; b < mesh.blocks.size(); ++b) {
    for (std::size_t e = 0;
         e < mesh.blocks[b].tags.size() && phases[mesh.blocks[b].phase].trace() > 0; ++e) {
      // An element's first node stands for it, so that only those few nodes are linked.
      const int first = nodes.of(b, e)[0];
      for (const int node : nodes.of(b, e)) {
        const int earlier = std::exchange(piece_[node], first);
        if (earlier >= 0 && earlier != first) connected.join(first, earlier, 0);
      }
    }
  }
  for (int node = 0; node < nodes.count(); ++node) {
    if (piece_[node] >= 0) piece_[node] = connected.representative(piece_[node]);
  }
}

// It does, unless a temperature that is constant on each piece can meet the boundary condition.
bool Conduction::percolates(int axis) const {
  Constraints temperature(nodes_.count() + 1);
  const auto piece = [&](int node) { return piece_[node] < 0 ? node : piece_[node]; };
  bool is_possible = true;
  for (int across = 0; across < 3; ++across) {
    for (const auto& [low, high] : pairs_[across]) {
      is_possible =
          temperature.join(piece(high), piece(low), across == axis ? 1 : 0) && is_possible;
    }
  }
  for (int side = 0; side < 2 && boundary_ == Boundary::insulated; ++side) {
    for (const int node : nodes_.on_face(axis, side))
      is_possible = temperature.join(piece(node), nodes_.count(), side) && is_possible;
  }
  return !is_possible;
}

MeshUnknowns Conduction::unknowns(int axis) const {
  Constraints values(nodes_.count());
  Constraints held(nodes_.count());
  for (int node = 0; node < nodes_.count(); ++node) {
    if (piece_[node] >= 0) held.join(node, piece_[node], 0);
  }
  for (const auto& pairs : pairs_) {
    for (const auto& [low, high] : pairs) {
      values.join(high, low, 0);
      held.join(high, low, 0);
    }
  }
  const auto hold = [&](int node) {
    values.fix(node, 0);
    held.fix(node, 0);
  };
  for (int side = 0; side < 2 && boundary_ == Boundary::insulated; ++side) {
    for (const int node : nodes_.on_face(axis, side)) hold(node);
  }
  MeshUnknowns unknowns{0, std::vector<int>(nodes_.count(), -1)};
  std::vector<int> of_class(nodes_.count(), -1);
  for (int node = 0; node < nodes_.count(); ++node) {
    if (piece_[node] < 0) continue;
    if (!held.is_fixed(node)) hold(node);
    if (values.is_fixed(node)) continue;
    int& unknown = of_class[values.representative(node)];
    if (unknown < 0) unknown = unknowns.count++;
    unknowns.of_node[node] = unknown;
  }
  return unknowns;
}

}  // namespace fem
