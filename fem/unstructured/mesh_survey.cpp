#include "fem/unstructured/mesh_survey.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <optional>

#include "fem/numerics/constraints.hpp"
#include "fem/unstructured/reference_element.hpp"

namespace fem {
namespace {

/// In 2D a whole surface may be numbered clockwise; what is wrong is a mixture within a block.
double block_volume(const Mesh& mesh, const Mesh::Block& block) {
  const ElementRule rule(mesh, block, block.order);
  double total = 0;
  std::optional<std::size_t> not_positive;
  std::optional<std::size_t> not_negative;
  for (std::size_t e = 0; e < block.tags.size(); ++e) {
    const NodeVectors nodes = rule.nodes_of(e);
    for (std::size_t q = 0; q < rule.size(); ++q) {
      const double volume = rule.volume(nodes, q);
      total += volume;
      if (!(volume > 0)) not_positive = e;
      if (!(volume < 0)) not_negative = e;
    }
  }
  if (const auto bad = total < 0 && mesh.dimension == 2 ? not_negative : not_positive) {
    throw BadMesh(
        fmt::format("element {} near {} is inverted or flat{}", block.tags[*bad],
                    format_point(rule.nodes_of(*bad).col(0), mesh.dimension),
                    block.order > 1 ? "; curving may do that, so change the mesh size there" : ""));
  }
  return std::abs(total);
}

int count_pieces(const Mesh& mesh) {
  Constraints connected(static_cast<int>(mesh.nodes.size()));
  for (const Mesh::Block& block : mesh.blocks) {
    const int corners = mesh.corner_count(block);
    for (std::size_t e = 0; e < block.tags.size(); ++e) {
      const auto nodes = block.nodes_of(e);
      for (int corner = 1; corner < corners; ++corner) connected.join(nodes[corner], nodes[0], 0);
    }
  }
  int pieces = 0;
  for (const Mesh::Block& block : mesh.blocks) {
    for (std::size_t e = 0; e < block.tags.size(); ++e) {
      if (connected.is_fixed(block.nodes_of(e)[0])) continue;
      connected.fix(block.nodes_of(e)[0], 0);
      ++pieces;
    }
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
