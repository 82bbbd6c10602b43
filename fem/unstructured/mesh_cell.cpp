#include "fem/unstructured/mesh_cell.hpp"

#include <algorithm>

#include "fem/unstructured/mesh_periods.hpp"

namespace fem {
namespace {

/// A face is on a wall, or against another, within this share of its size.
constexpr double closeness_of_faces = 0.05;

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

// A round surface touches its box too, in a few facets. It is told from a flat wall by the greater
// area of facets that are nearly on the wall. The box ends at the mean plane of each wall.
void MeshCell::find_walls(int dimension) {
  for (int axis = 0; axis < dimension; ++axis) {
    std::vector<Electrode> found;
    double farthest = 0;
    std::array<double, 2> mean_planes{};
    is_loadable[axis] = true;
    for (const int direction : {-1, 1}) {
      const double wall = (direction < 0 ? faces.box.min() : faces.box.max())[axis];
      double flat = 0;
      double nearly = 0;
      double offset = 0;
      for (const OuterFace& face : faces.outer) {
        const double cosine = direction * face.normal[axis];
        double distance = 0;
        for (const auto& corner : face.corners)
          distance = std::max(distance, std::abs(corner[axis] - wall));
        if (cosine > 0.995 &&
            distance < std::min(closeness_of_faces * face.size, 0.01 * faces.box.sizes()[axis])) {
          found.push_back({face.side, axis, direction});
          flat += face.area;
          offset += face.area * (face.centre[axis] - wall);
          farthest = std::max(farthest, distance);
        } else if (cosine > 0.8 && cosine < 1 - 1e-12 && distance < 2 * face.size) {
          nearly += face.area;
        }
      }
      is_loadable[axis] = is_loadable[axis] && flat > nearly;
      if (flat > 0) mean_planes[direction > 0 ? 1 : 0] = wall + offset / flat;
    }
    if (!is_loadable[axis]) continue;
    electrodes.insert(electrodes.end(), found.begin(), found.end());
    unevenness = std::max(unevenness, farthest);
    faces.box.min()[axis] = mean_planes[0];
    faces.box.max()[axis] = mean_planes[1];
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
