#include "fem/unstructured/mesh_field.hpp"

#include <algorithm>
#include <string_view>

#include "fem/unstructured/mesh_problem.hpp"

namespace fem {
namespace {

struct VtkCell {
  std::uint8_t type;
  Points nodes;
};

/// VTK's quadratic triangle, quadrilateral, tetrahedron or hexahedron.
VtkCell vtk_cell(int dimension, bool is_simplex) {
  // Each node's coordinates, in halves.
  constexpr std::array<std::pair<std::uint8_t, std::string_view>, 4> cells{
      {{28, "000 200 220 020 100 210 120 010 110"},
       {22, "000 200 020 100 110 010"},
       {29,
        "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021 011 211 "
        "101 121 110 112 111"},
       {24, "000 200 020 002 100 110 010 001 101 011"}}};
  const auto& [type, text] = cells.at(2 * (dimension - 2) + (is_simplex ? 1 : 0));
  VtkCell cell{type, {}};
  for (std::size_t i = 0; i < text.size(); i += 4) {
    cell.nodes.emplace_back(Eigen::Vector3d(text[i] - '0', text[i + 1] - '0', text[i + 2] - '0') /
                            2);
  }
  return cell;
}

}  // namespace

PlainGrid mesh_field(const Mesh& mesh, const Conductivities& phases, Boundary boundary, int degree,
                     int axis) {
  const MeshNodes nodes(mesh, degree);
  const MeshUnknowns unknowns = Conduction(mesh, nodes, phases, boundary).unknowns(axis);
  MeshProblem problem(mesh, nodes, phases, degree, unknowns, {});
  problem.solve(axis, 1e-9);
  const double origin = bounding_box(mesh).min()[axis];

  PlainGrid field;
  for (std::size_t b = 0; b < mesh.blocks.size(); ++b) {
    const Mesh::Block& block = mesh.blocks[b];
    const VtkCell cell = vtk_cell(mesh.dimension, block.is_simplex);
    const ElementRule rule(mesh, block, degree, cell.nodes);
    for (std::size_t e = 0; e < block.tags.size() && phases[block.phase].trace() > 0; ++e) {
      Vector w(nodes.of(b, e).size());
      std::ranges::transform(nodes.of(b, e), w.begin(), [&](int node) {
        return unknowns.of_node[node] < 0 ? 0 : problem.fluctuation()[unknowns.of_node[node]];
      });
      const NodeVectors shape = rule.nodes_of(e);
      for (std::size_t q = 0; q < rule.size(); ++q) {
        const Eigen::Vector3d x = rule.position(shape, q);
        const Eigen::Vector3d flux = -phases[block.phase] * (Eigen::Vector3d::Unit(axis) +
                                                             rule.sample(shape, q).gradients * w);
        field.add_point(x, x[axis] - origin + rule.values(q).dot(w), flux);
      }
      field.close_cell(cell.type);
      field.phase.push_back(block.phase);
    }
  }
  return field;
}

}  // namespace fem
