#include "fem/lattice/wedge_conditions.hpp"

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

namespace fem {
namespace {

/// A node as integer multilinear weights of vertices: the same from every cell that has it.
using NodeKey = std::vector<std::pair<VertexKey, int>>;

NodeKey key_of(const WedgeCell& cell, const TraceNodes& trace, int index) {
  const auto at = trace.coordinates(index);
  NodeKey key;
  for (int v = 0; v < 1 << trace.dimension; ++v) {
    int weight = 1;
    for (int axis = 0; axis < trace.dimension; ++axis) {
      weight *= (v >> axis & 1) != 0 ? at[axis] : trace.order - at[axis];
    }
    if (weight > 0) key.emplace_back(cell.keys[v], weight);
  }
  std::ranges::sort(key);
  return key;
}

/// The node at R - p, folded, for the face with centre R / 2.
NodeKey partner_of(NodeKey key, const IntegerPoint& centre) {
  for (auto& [vertex, weight] : key) {
    for (int axis = 0; axis < 3; ++axis) {
      vertex.mean[axis] = 2 * VertexKey::scale * centre[axis] - vertex.mean[axis];
    }
    vertex.mean = fold(vertex.mean);
  }
  std::ranges::sort(key);
  return key;
}

bool lies_in_odd_plane(const WedgeCell& cell, int dimension, int axis, int side) {
  for (int v = 0; v < 1 << dimension; ++v) {
    if ((v >> axis & 1) == side && cell.keys[v].mean[0] != 0) return false;
  }
  return true;
}

void fix_odd_plane(const WedgeMesh& mesh, const TraceNodes& trace, const NodeNumbers& numbers,
                   Constraints& values) {
  for (int face = 0; face < 2 * trace.dimension; ++face) {
    const std::vector<int> nodes = trace.on_face(face / 2, face % 2);
    for (std::size_t c = 0; c < mesh.cells.size(); ++c) {
      if (!lies_in_odd_plane(mesh.cells[c], trace.dimension, face / 2, face % 2)) continue;
      for (const int node : nodes) values.fix(numbers.of_cell[c][trace.indices[node]], 0);
    }
  }
}

void link_outer_faces(const WedgeMesh& mesh, const TraceNodes& trace, const NodeNumbers& numbers,
                      Constraints& values) {
  struct OuterNode {
    NodeKey key;
    int number;
    IntegerPoint centre;
  };
  std::vector<OuterNode> outer;
  std::map<NodeKey, int> number_of;
  const std::vector<int> nodes = trace.on_face(mesh.radial_axis(), 1);
  for (std::size_t c = 0; c < mesh.cells.size(); ++c) {
    const WedgeCell& cell = mesh.cells[c];
    const IntegerPoint& centre = mesh.wedge->sectors[cell.sector].corners[0];
    // A face parallel to x is a mirror plane of the temperature.
    if (!mesh.on_outer_face(cell) || centre[0] == 0) continue;
    for (const int node : nodes) {
      const int index = trace.indices[node];
      outer.push_back({key_of(cell, trace, index), numbers.of_cell[c][index], centre});
      number_of.emplace(outer.back().key, outer.back().number);
    }
  }
  for (const OuterNode& node : outer) {
    values.link(node.number, 1, number_of.at(partner_of(node.key, node.centre)),
                2 * mesh.wedge->position(node.centre)[0]);
  }
}

}  // namespace

Constraints wedge_conditions(const WedgeMesh& mesh, const TraceNodes& trace,
                             const NodeNumbers& numbers) {
  Constraints values(numbers.count);
  fix_odd_plane(mesh, trace, numbers, values);
  link_outer_faces(mesh, trace, numbers, values);
  return values;
}

}  // namespace fem
