#include "fem/unstructured/mesh_nodes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <random>

namespace fem {
namespace {

constexpr double closeness = 1e-7;  // Of the box's size.

/// A sum of the corners' random numbers with whole weights names a node from every element that has
/// it. Two different nodes agree with a chance of about 2^-120.
using NodeKey = std::array<std::uint64_t, 2>;

}  // namespace

MeshNodes::MeshNodes(const Mesh& mesh, int degree) : mesh_(mesh), box_(bounding_box(mesh)) {
  // First a key for each node of each element. A node's multilinear weights of the corners, times
  // degree^3, are whole, and those of a node on a face or an edge involve only its corners.
  std::mt19937_64 random;
  std::vector<NodeKey> of_vertex(mesh.nodes.size());
  for (NodeKey& key : of_vertex) key = {random(), random()};

  std::vector<std::pair<NodeKey, std::size_t>> keys;
  std::vector<ElementRule> rules;
  for (const Mesh::Block& block : mesh.blocks) {
    const Points nodes = even_nodes(mesh.dimension, block.is_simplex, degree);
    const int corners = mesh.corner_count(block);
    const LagrangeBasis linear(
        mesh.dimension, block.is_simplex, 1,
        {block.reference_nodes.begin(), block.reference_nodes.begin() + corners});
    Eigen::MatrixXi weights(corners, nodes.size());
    for (Index n = 0; n < weights.cols(); ++n)
      weights.col(n) = (linear.values(nodes[n]) * std::pow(degree, 3)).array().round().cast<int>();
    rules.emplace_back(mesh, block, degree, nodes);
    starts_.push_back(keys.size());
    sizes_.push_back(nodes.size());
    for (std::size_t i = 0; i < block.tags.size() * nodes.size(); ++i) {
      NodeKey key{};
      for (int c = 0; c < corners; ++c) {
        const NodeKey& vertex = of_vertex[block.nodes_of(i / nodes.size())[c]];
        const auto weight =
            static_cast<std::uint64_t>(weights(c, static_cast<Index>(i % nodes.size())));
        key = {key[0] + weight * vertex[0], key[1] + weight * vertex[1]};
      }
      keys.emplace_back(key, keys.size());
    }
  }
  // Sorting brings equal keys together; each run of them is one node.
  std::ranges::sort(keys);

  Points unsorted;
  numbers_.resize(keys.size());
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (i == 0 || keys[i].first != keys[i - 1].first) {
      const auto b = std::ranges::upper_bound(starts_, keys[i].second) - starts_.begin() - 1;
      const std::size_t place = keys[i].second - starts_[b];
      unsorted.push_back(
          rules[b].position(rules[b].nodes_of(place / sizes_[b]), place % sizes_[b]));
    }
    numbers_[keys[i].second] = static_cast<int>(unsorted.size()) - 1;
  }

  // Numbered along the box, consecutive nodes form slabs: a rank's rows then have few neighbours.
  Index longest = 0;
  box_.sizes().maxCoeff(&longest);
  std::vector<int> order(unsorted.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int node) { return unsorted[node][longest]; });
  std::vector<int> renumbered(order.size());
  for (const int node : order) {
    renumbered[node] = count();
    positions_.push_back(unsorted[node]);
  }
  for (int& number : numbers_) number = renumbered[number];
}

bool MeshNodes::lies_on(const Eigen::Vector3d& point, int axis, int side) const {
  return std::abs(point[axis] - (side == 0 ? box_.min() : box_.max())[axis]) <=
         closeness * box_.sizes()[axis];
}

std::vector<int> MeshNodes::on_face(int axis, int side) const {
  std::vector<int> nodes;
  for (int node = 0; node < count(); ++node) {
    if (lies_on(positions_[node], axis, side)) nodes.push_back(node);
  }
  return nodes;
}

Points MeshNodes::face_centres(int axis, int side) const {
  Points centres;
  for (const Mesh::Block& block : mesh_.blocks) {
    for (std::size_t e = 0; e < block.tags.size(); ++e) {
      Eigen::Vector3d sum = Eigen::Vector3d::Zero();
      int corners = 0;
      for (const int node : block.nodes_of(e).first(mesh_.corner_count(block))) {
        if (!lies_on(mesh_.nodes[node], axis, side)) continue;
        sum += mesh_.nodes[node];
        ++corners;
      }
      if (corners >= mesh_.dimension) centres.emplace_back(sum / corners);
    }
  }
  return centres;
}

/// For each point of the lower face, the place of its image among those of the upper one.
std::vector<int> MeshNodes::match(const std::array<Points, 2>& points, int axis,
                                  const char* what) const {
  Eigen::Array3d scale = Eigen::Array3d::Zero();
  for (int a = 0; a < mesh_.dimension; ++a) scale[a] = 1 / box_.sizes()[a];
  scale[axis] = 0;
  // Along an oblique direction, few points have nearly the same place.
  const auto place = [&](const Eigen::Vector3d& point) {
    return (point.array() * scale * Eigen::Array3d(0.437, 0.291, 0.173)).sum();
  };
  std::array<std::vector<int>, 2> images;
  for (int side = 0; side < 2; ++side) {
    const Points& others = points[1 - side];
    std::vector<std::pair<double, int>> sorted;
    for (int i = 0; i < std::ssize(others); ++i) sorted.emplace_back(place(others[i]), i);
    std::ranges::sort(sorted);
    for (const Eigen::Vector3d& point : points[side]) {
      const auto first = std::ranges::lower_bound(sorted, std::pair(place(point) - closeness, 0));
      const auto last = std::ranges::lower_bound(sorted, std::pair(place(point) + closeness, 0));
      const auto is_image = [&](const auto& entry) {
        return ((others[entry.second] - point).array().abs() * scale).maxCoeff() <= closeness;
      };
      const auto found = std::count_if(first, last, is_image);
      const std::string where =
          found == 1 ? ""
                     : fmt::format("the {} at {} on the face {} = {:.9g}", what,
                                   format_point(point, mesh_.dimension), "xyz"[axis], point[axis]);
      if (found > 1) {
        throw BadMesh(where +
                      " has two images on the opposite face; join the parts with BooleanFragments "
                      "or Coherence");
      }
      if (found == 0) {
        throw BadMesh(where +
                      " has no image on the opposite face. Mesh opposite faces alike, with Gmsh's "
                      "'Periodic Surface {a} = {b} "
                      "Translate {...};' (Periodic Curve in 2D), or use --boundary insulated");
      }
      images[side].push_back(std::find_if(first, last, is_image)->second);
    }
  }
  return images[0];
}

std::vector<std::pair<int, int>> MeshNodes::periodic_pairs(int axis) const {
  const std::array nodes{on_face(axis, 0), on_face(axis, 1)};
  std::array<Points, 2> points;
  for (int side = 0; side < 2; ++side) {
    for (const int node : nodes[side]) points[side].push_back(positions_[node]);
  }
  std::vector<std::pair<int, int>> pairs;
  for (const int image : match(points, axis, "node"))
    pairs.emplace_back(nodes[0][pairs.size()], nodes[1][image]);
  (void)match({face_centres(axis, 0), face_centres(axis, 1)}, axis, "element's face");
  return pairs;
}

}  // namespace fem
