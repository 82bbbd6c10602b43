#include "fem/unstructured/mesh_cell.hpp"

#include <algorithm>

#include "fem/unstructured/mesh_periods.hpp"

namespace fem {
namespace {

/// A face is on a wall, or against another, within this share of its size.
constexpr double closeness_of_faces = 0.05;

/// The faces on one side of the box.
struct Wall {
  Wall(const MeshFaces& faces, int axis, int direction) {
    const double plane = (direction < 0 ? faces.box.min() : faces.box.max())[axis];
    for (const OuterFace& face : faces.outer) {
      const double cosine = direction * face.normal[axis];
      double distance = 0;
      for (const auto& corner : face.corners)
        distance = std::max(distance, std::abs(corner[axis] - plane));
      if (cosine > 0.995 &&
          distance < std::min(closeness_of_faces * face.size, 0.01 * faces.box.sizes()[axis])) {
        found.push_back({face.side, axis, direction});
        flat += face.area;
        offset += face.area * (face.centre[axis] - plane);
        farthest = std::max(farthest, distance);
      } else if (cosine > 0.8 && cosine < 1 - 1e-12 && distance < 2 * face.size) {
        nearly += face.area;
      }
    }
  }

  /// A round surface touches its box too, in a few facets, but has more that are only nearly on it.
  [[nodiscard]] bool is_flat() const { return flat > nearly; }

  std::vector<MeshCell::Electrode> found;
  double flat = 0;  // Areas.
  double nearly = 0;
  double offset = 0;  // From the box, times the area.
  double farthest = 0;
};

}  // namespace

MeshCell::MeshCell(const Mesh& given, Boundary condition)
    : boundary(condition), faces(given), periods(given.periods) {
  const int d = given.dimension;
  if (boundary == Boundary::periodic && periods.empty()) periods = oblique_periods(faces, d);
  is_box = periods.empty();
  if (is_box) find_walls(d);
  volume = is_box ? faces.box.sizes().head(d).prod() : volume_spanned(periods);
  for (int axis = 0; axis < d; ++axis) {
    is_loadable[axis] = is_loadable[axis] || !is_box;
    if (is_box && is_loadable[axis] && boundary == Boundary::periodic)
      periods.emplace_back(faces.box.sizes()[axis] * Eigen::Vector3d::Unit(axis));
  }
  if (boundary == Boundary::periodic) {
    electrodes.clear();
    join_periodic_faces();
  }
}

// The box ends at the mean plane of each wall.
void MeshCell::find_walls(int dimension) {
  for (int axis = 0; axis < dimension; ++axis) {
    const std::array walls{Wall(faces, axis, -1), Wall(faces, axis, 1)};
    is_loadable[axis] = walls[0].is_flat() && walls[1].is_flat();
    if (!is_loadable[axis]) continue;
    for (const Wall& wall : walls) {
      electrodes.insert(electrodes.end(), wall.found.begin(), wall.found.end());
      unevenness = std::max(unevenness, wall.farthest);
    }
    faces.box.min()[axis] += walls[0].offset / walls[0].flat;
    faces.box.max()[axis] += walls[1].offset / walls[1].flat;
  }
}

void MeshCell::join_periodic_faces() {
  const std::vector<OuterFace>& outer = faces.outer;
  unmatched = find_overlaps(outer, neighbour_shifts(periods), closeness_of_faces);
  std::vector<bool> is_joined(outer.size());
  for (const FaceOverlap& overlap : unmatched) {
    if (overlap.mismatch > 1e-3 * outer[overlap.a].size || is_joined[overlap.a] ||
        is_joined[overlap.b])
      continue;
    faces.joints.push_back({outer[overlap.a].side, outer[overlap.b].side, overlap.shift});
    is_joined[overlap.a] = is_joined[overlap.b] = true;
    unevenness = std::max(unevenness, overlap.mismatch);
  }
  std::erase_if(unmatched, [&](const FaceOverlap& overlap) {
    return is_joined[overlap.a] || is_joined[overlap.b];
  });
  // Slivers alone are the rounding of a pore's edge.
  if (std::ranges::all_of(unmatched, [&](const FaceOverlap& overlap) {
        return overlap.area < 1e-3 * outer[overlap.a].area;
      }))
    unmatched.clear();
}

}  // namespace fem
