#pragma once

#include <array>
#include <vector>

#include "fem/unstructured/reference_element.hpp"

namespace fem {

/// The divergence-free fields of Raviart and Thomas (1977) on a block's reference element, of the
/// degree that matches temperatures of `degree`. The Piola map q = J q_ref / |det J| keeps their
/// divergence, and their flow through each part of a face.
///
/// For each monomial m of degree below `degree` (in all axes together on a simplex, in each on a
/// cube), the modes are m e_a where m lacks the axis a, and the differences of the fields
/// e_a int m dx_a, which all have the divergence m.
class ReferenceFlux {
 public:
  ReferenceFlux(const Mesh& mesh, const Mesh::Block& block, int degree);

  /// A column for each mode.
  [[nodiscard]] Matrix at(const Eigen::Vector3d& point) const;

  /// Gauss points on one face after another. The flow there fixes it all over the face.
  Points nodes;
  Vector shares;   ///< Of a face's area, for each of its points.
  Matrix outflow;  ///< Through each point's share (row), of each mode (column).
  Matrix lift;     ///< Gives the modes of any outflow that adds up to 0.

 private:
  struct Term {
    int axis;
    Eigen::Array3i powers;
    double factor;
  };

  void add_modes(const Eigen::Array3i& powers, int dimension, bool has_integrals);

  std::vector<std::vector<Term>> modes_;
};

}  // namespace fem
