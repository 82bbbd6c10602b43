#include "fem/unstructured/mesh_survey.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "fem/numerics/linked_values.hpp"
#include "fem/unstructured/reference_element.hpp"

namespace fem {
namespace {

/// In 2D a whole surface may be numbered clockwise; what is wrong is a mixture within a block.
double block_volume(const Mesh& mesh, const Mesh::Block& block) {
  const ElementRule rule(mesh, block, block.order);
  double total = 0;
  for (std::size_t e = 0; e < block.tags.size(); ++e) {
    const NodeVectors nodes = rule.nodes_of(e);
    for (std::size_t q = 0; q < rule.size(); ++q) total += rule.sample(nodes, q).volume;
  }
  const double sign = total < 0 && mesh.dimension == 2 ? -1 : 1;
  for (std::size_t e = 0; e < block.tags.size(); ++e) {
    const NodeVectors nodes = rule.nodes_of(e);
    for (std::size_t q = 0; q < rule.size(); ++q) {
      if (sign * rule.sample(nodes, q).volume > 0) continue;
      throw BadMesh(
          fmt::format("element {} near {} is inverted or flat{}", block.tags[e],
                      format_point(nodes.col(0), mesh.dimension),
                      block.order > 1 ? "; refine there, or set Mesh.HighOrderOptimize = 1" : ""));
    }
  }
  return sign * total;
}

int count_pieces(const Mesh& mesh) {
  LinkedValues connected(static_cast<int>(mesh.nodes.size()));
  for (const Mesh::Block& block : mesh.blocks) {
    for (std::size_t e = 0; e < block.tags.size(); ++e) {
      for (const int node : block.nodes_of(e)) connected.join(node, block.nodes_of(e)[0], 0);
    }
  }
  int pieces = 0;
  for (int node = 0; node < std::ssize(mesh.nodes); ++node) {
    if (connected.is_fixed(node)) continue;
    connected.fix(node, 0);
    ++pieces;
  }
  return pieces;
}

}  // namespace

std::string format_point(const Eigen::Vector3d& point, int dimension) {
  return fmt::format("({:.9g})", fmt::join(point.data(), point.data() + dimension, ", "));
}

Eigen::AlignedBox3d bounding_box(const Mesh& mesh) {
  Eigen::AlignedBox3d box;
  for (const Eigen::Vector3d& node : mesh.nodes) box.extend(node);
  return box;
}

MeshSurvey survey(const Mesh& mesh) {
  const Eigen::AlignedBox3d box = bounding_box(mesh);
  MeshSurvey result{box, volume_of(box, mesh.dimension), {}, count_pieces(mesh)};
  for (const Mesh::Block& block : mesh.blocks) {
    result.fractions.resize(std::max<std::size_t>(result.fractions.size(), block.phase + 1));
    result.fractions[block.phase] += block_volume(mesh, block) / result.box_volume;
  }
  const double filled = std::accumulate(result.fractions.begin(), result.fractions.end(), 0.0);
  if (filled > 1 + 1e-4) {
    throw BadMesh(
        fmt::format("the elements fill {:.4g} times their box, so they overlap; join the parts "
                    "with BooleanFragments",
                    filled));
  }
  return result;
}

}  // namespace fem
