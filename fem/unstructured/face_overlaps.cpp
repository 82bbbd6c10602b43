#include "fem/unstructured/face_overlaps.hpp"

#include <algorithm>
#include <numeric>
#include <optional>
#include <unsupported/Eigen/BVH>

namespace fem {
namespace {

/// The part of a polygon or segment where (x - origin) . inwards >= 0.
Points clipped(const Points& polygon, const Eigen::Vector3d& origin,
               const Eigen::Vector3d& inwards) {
  Points kept;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Eigen::Vector3d& next = polygon[(i + 1) % polygon.size()];
    const double here = (polygon[i] - origin).dot(inwards);
    const double there = (next - origin).dot(inwards);
    if (here >= 0) kept.push_back(polygon[i]);
    if ((here < 0) != (there < 0) && (polygon.size() > 2 || i == 0))
      kept.emplace_back(polygon[i] + here / (here - there) * (next - polygon[i]));
  }
  return kept;
}

double farthest_corner(const Points& corners, const Points& others) {
  double farthest = 0;
  for (const Eigen::Vector3d& corner : corners) {
    double nearest = HUGE_VAL;
    for (const Eigen::Vector3d& other : others)
      nearest = std::min(nearest, (corner - other).norm());
    farthest = std::max(farthest, nearest);
  }
  return farthest;
}

std::optional<FaceOverlap> overlap_of(const OuterFace& a, const OuterFace& b,
                                      const Eigen::Vector3d& shift) {
  if (a.normal.dot(b.normal) > -0.9) return std::nullopt;
  Points polygon = b.corners;
  for (Eigen::Vector3d& corner : polygon) corner += shift;
  const double mismatch =
      std::max(farthest_corner(polygon, a.corners), farthest_corner(a.corners, polygon));
  const bool is_segment = a.corners.size() == 2;
  for (std::size_t i = 0; i < a.corners.size(); ++i) {
    const Eigen::Vector3d edge = a.corners[(i + 1) % a.corners.size()] - a.corners[i];
    const Eigen::Vector3d across = is_segment ? edge : a.normal.cross(edge);
    polygon =
        clipped(polygon, a.corners[i], across.dot(a.centre - a.corners[i]) < 0 ? -across : across);
  }
  double gap = 0;
  for (Eigen::Vector3d& corner : polygon) {
    const double height = a.normal.dot(corner - a.centre);
    gap = std::max(gap, std::abs(height));
    corner -= height * a.normal;
  }
  double area = is_segment && polygon.size() == 2 ? (polygon[1] - polygon[0]).norm() : 0;
  for (std::size_t i = 2; i < polygon.size(); ++i)
    area += (polygon[i - 1] - polygon[0]).cross(polygon[i] - polygon[0]).norm() / 2;
  if (area < 1e-6 * std::min(a.area, b.area)) return std::nullopt;
  return FaceOverlap{0, 0, shift, polygon, area, gap, mismatch};
}

/// Collects the faces whose boxes meet a given one, in the form that Eigen's tree asks for.
struct BoxQuery {
  Eigen::AlignedBox3d box;
  const std::vector<Eigen::AlignedBox3d>& boxes;
  std::vector<int> found{};

  // NOLINTBEGIN(readability-identifier-naming)
  [[nodiscard]] bool intersectVolume(const Eigen::AlignedBox3d& volume) const {
    return box.intersects(volume);
  }
  bool intersectObject(int face) {
    if (box.intersects(boxes[face])) found.push_back(face);
    return false;
  }
  // NOLINTEND(readability-identifier-naming)
};

}  // namespace

std::vector<FaceOverlap> find_overlaps(const std::vector<OuterFace>& faces, const Points& shifts,
                                       double reach) {
  std::vector<Eigen::AlignedBox3d> boxes(faces.size());
  for (std::size_t f = 0; f < faces.size(); ++f) {
    for (const Eigen::Vector3d& corner : faces[f].corners) {
      for (const double side : {-reach, reach})
        boxes[f].extend((corner.array() + side * faces[f].size).matrix());
    }
  }
  std::vector<int> numbers(faces.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  const Eigen::KdBVH<double, 3, int> tree(numbers.begin(), numbers.end(), boxes.begin(),
                                          boxes.end());
  std::vector<FaceOverlap> overlaps;
  for (const Eigen::Vector3d& shift : shifts) {
    for (const int b : numbers) {
      BoxQuery query{boxes[b].translated(shift), boxes};
      BVIntersect(tree, query);
      for (const int a : query.found) {
        auto overlap =
            a < b || !shift.isZero(0) ? overlap_of(faces[a], faces[b], shift) : std::nullopt;
        if (!overlap || overlap->gap > reach * std::min(faces[a].size, faces[b].size)) continue;
        overlap->a = a;
        overlap->b = b;
        overlaps.push_back(std::move(*overlap));
      }
    }
  }
  return overlaps;
}

}  // namespace fem
