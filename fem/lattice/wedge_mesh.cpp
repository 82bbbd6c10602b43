#include "fem/lattice/wedge_mesh.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <utility>

namespace fem {
namespace {

/// The mean of some corners of a simplex, shrunk `layer` times towards corner 0.
/// Corner d, if the simplex has it, is the origin.
struct SimplexPoint {
  unsigned corners;
  int layer;
};

using Cube = std::vector<SimplexPoint>;

/// The cube at corner `own` of the barycentric subdivision of a simplex with `count` corners.
Cube corner_cube(int count, int own, int layer) {
  Cube cube{{1U << own, layer}};
  for (int other = 0; other < count; ++other) {
    if (other == own) continue;
    for (std::size_t v = 0, size = cube.size(); v < size; ++v) {
      cube.push_back({cube[v].corners | 1U << other, layer});
    }
  }
  return cube;
}

/// The first cube is the core at corner 0.
std::vector<Cube> graded_cubes(int count, int layers) {
  std::vector<Cube> cubes{corner_cube(count, 0, layers)};
  for (int layer = layers - 1; layer >= 0; --layer) {
    // A frustum between each far face of the cube at corner 0 and its shrunken copy.
    for (int axis = 0; axis < count - 1; ++axis) {
      Cube cube = corner_cube(count, 0, layer);
      for (std::size_t v = 0; v < cube.size(); ++v) {
        if ((v >> axis & 1U) == 0) cube[v] = {cube[v | 1U << axis].corners, layer + 1};
      }
      cubes.push_back(cube);
    }
  }
  for (int own = 1; own < count; ++own) cubes.push_back(corner_cube(count, own, 0));
  return cubes;
}

Eigen::Vector3d chart_of(SimplexPoint point, int dimension) {
  const double weight = std::pow(grading_ratio, point.layer) / std::popcount(point.corners);
  Eigen::Vector3d chart = Eigen::Vector3d::Zero();
  for (int corner = 1; corner <= dimension; ++corner) {
    if ((point.corners >> corner & 1U) != 0) chart[corner == dimension ? 2 : corner - 1] = weight;
  }
  return chart;
}

VertexKey key_of(SimplexPoint point, const Sector& sector, int dimension) {
  VertexKey key{{}, point.corners == 1 ? 0 : point.layer, 0};
  const int weight = VertexKey::scale / std::popcount(point.corners);
  for (int corner = 0; corner < dimension; ++corner) {
    if ((point.corners >> corner & 1U) == 0) continue;
    for (int axis = 0; axis < 3; ++axis) key.mean[axis] += weight * sector.corners[corner][axis];
  }
  return key;
}

/// Enough shells that none is thicker than about e times its inner radius.
int shell_count(double gap) {
  return std::max(1, static_cast<int>(std::ceil(0.3 - std::log1p(-gap))));
}

std::vector<WedgeCell> sector_cells(const WedgeMesh& mesh, int index, bool with_inclusion) {
  const int dimension = mesh.wedge->dimension;
  const Sector& sector = mesh.wedge->sectors[index];
  const bool has_contact = mesh.wedge->log_distance(sector.corners[0]) == 0;
  std::vector<WedgeCell> cells;

  // A shell of -1 stands for the inclusion.
  for (int shell = with_inclusion ? -1 : 0; shell < mesh.shells; ++shell) {
    const bool inside = shell < 0;
    for (const Cube& cube :
         graded_cubes(dimension + (inside ? 1 : 0), has_contact ? mesh.layers : 0)) {
      WedgeCell cell{index, 0, inside, has_contact && cube[0].corners == 1, {}, {}};
      cell.chart.fill(Eigen::Vector3d::Zero());
      for (std::size_t v = 0; v < 1U << dimension; ++v) {
        cell.chart[v] = chart_of(cube[v % cube.size()], dimension);
        cell.keys[v] = key_of(cube[v % cube.size()], sector, dimension);
        if (inside) continue;
        cell.keys[v].shell = shell + (v < cube.size() ? 0 : 1);
        cell.chart[v][2] = cell.keys[v].shell - shell;
      }
      cells.push_back(cell);
    }
  }
  return cells;
}

/// The same mesh with flat faces and even layers, which stays regular at any gap.
MeshTopology topology_of(const WedgeMesh& mesh) {
  MeshTopology topology{mesh.wedge->dimension, {}, {}};
  std::map<VertexKey, int> numbers;
  for (const WedgeCell& cell : mesh.cells) {
    const Eigen::Vector3d centre =
        mesh.wedge->position(mesh.wedge->sectors[cell.sector].corners[0]);
    auto& corners = topology.cells.emplace_back();
    corners.fill(-1);
    for (int v = 0; v < 1 << topology.dimension; ++v) {
      const VertexKey& key = cell.keys[v];
      const auto [entry, is_new] = numbers.emplace(key, numbers.size());
      corners[v] = entry->second;
      if (!is_new) continue;
      const Eigen::Vector3d mean = mesh.wedge->position(key.mean) / VertexKey::scale;
      const Eigen::Vector3d x =
          (1 + key.shell) * (mean + (centre - mean) * key.layer / (mesh.layers + 1));
      topology.vertices.push_back({x[0], x[1], x[2]});
    }
  }
  return topology;
}

}  // namespace

WedgeMesh make_wedge_mesh(Lattice lattice, double gap, int layers, bool with_inclusion) {
  WedgeMesh mesh{&wedge_of(lattice), gap, layers, shell_count(gap), {}, {}};
  std::map<std::pair<int, int>, int> shapes;
  for (int index = 0; index < std::ssize(mesh.wedge->sectors); ++index) {
    int place = 0;
    for (WedgeCell cell : sector_cells(mesh, index, with_inclusion)) {
      const std::pair kind(mesh.wedge->sectors[index].shape, place++);
      cell.shape = shapes.emplace(kind, shapes.size()).first->second;
      mesh.cells.push_back(cell);
    }
  }
  mesh.topology = topology_of(mesh);
  return mesh;
}

double core_angle(Lattice lattice, int layers) {
  const Wedge& wedge = wedge_of(lattice);
  const Sector& sector = wedge.sectors[0];
  const double farthest = wedge.position(sector.corners[wedge.dimension - 1]).norm();
  return std::acos(1 / farthest) / 2 * std::pow(grading_ratio, layers);
}

}  // namespace fem
