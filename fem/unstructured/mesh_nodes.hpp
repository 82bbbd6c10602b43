#pragma once

#include <array>
#include <span>
#include <utility>
#include <vector>

#include "fem/unstructured/mesh_survey.hpp"
#include "fem/unstructured/reference_element.hpp"

namespace fem {

/// The nodes of continuous elements of one degree, numbered along the box's longest axis.
///
/// They are matched by their corners' weights rather than by deal.II's DoFHandler, whose version
/// 9.4 has no simplices above degree 2 and no periodic ones.
class MeshNodes {
 public:
  MeshNodes(const Mesh& mesh, int degree);

  [[nodiscard]] int count() const { return static_cast<int>(positions_.size()); }

  /// In the order of even_nodes.
  [[nodiscard]] std::span<const int> of(std::size_t block, std::size_t element) const {
    return {&numbers_[starts_[block] + element * sizes_[block]], sizes_[block]};
  }

  /// Those on the lower (0) or upper (1) face across an axis.
  [[nodiscard]] std::vector<int> on_face(int axis, int side) const;

  /// Each node of the lower face with its image on the upper one.
  /// @throws BadMesh if the two faces are not meshed alike.
  [[nodiscard]] std::vector<std::pair<int, int>> periodic_pairs(int axis) const;

 private:
  [[nodiscard]] bool lies_on(const Eigen::Vector3d& point, int axis, int side) const;
  [[nodiscard]] Points face_centres(int axis, int side) const;
  [[nodiscard]] std::vector<int> match(const std::array<Points, 2>& points, int axis,
                                       const char* what) const;

  const Mesh& mesh_;
  Eigen::AlignedBox3d box_;
  Points positions_;
  std::vector<int> numbers_;
  std::vector<std::size_t> starts_;
  std::vector<std::size_t> sizes_;
};

}  // namespace fem
