#pragma once

#include <Eigen/Geometry>
#include <string>
#include <vector>

#include "fem/unstructured/mesh.hpp"

namespace fem {

struct MeshSurvey {
  Eigen::AlignedBox3d box;
  double box_volume;              ///< An area in 2D.
  std::vector<double> fractions;  ///< Of the box, by phase.
  int pieces;                     ///< Sets of elements that share no node with the others.
};

[[nodiscard]] Eigen::AlignedBox3d bounding_box(const Mesh& mesh);

[[nodiscard]] inline double volume_of(const Eigen::AlignedBox3d& box, int dimension) {
  return box.sizes().x() * box.sizes().y() * (dimension == 3 ? box.sizes().z() : 1);
}

/// @throws BadMesh for an inverted or flat element, or elements that overlap.
[[nodiscard]] MeshSurvey survey(const Mesh& mesh);

/// "(0.5, 0, 1)", for messages.
[[nodiscard]] std::string format_point(const Eigen::Vector3d& point, int dimension);

}  // namespace fem
