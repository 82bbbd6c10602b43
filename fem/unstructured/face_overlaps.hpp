#pragma once

#include <vector>

#include "fem/unstructured/mesh_faces.hpp"

namespace fem {

/// Two outer faces that lie against each other when b is moved by `shift`.
struct FaceOverlap {
  int a;  ///< Places in the list of faces.
  int b;
  Eigen::Vector3d shift;
  Points polygon;  ///< What they have in common, on a; a segment in 2D.
  double area;
  double gap;       ///< Between them there.
  double mismatch;  ///< The farthest that a corner of one is from those of the other.
};

/// Those of each shift whose gap is below `reach` times the smaller face's size. With no shift,
/// each pair comes once.
[[nodiscard]] std::vector<FaceOverlap> find_overlaps(const std::vector<OuterFace>& faces,
                                                     const Points& shifts, double reach);

}  // namespace fem
