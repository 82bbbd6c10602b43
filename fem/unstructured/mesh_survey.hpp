#pragma once

#include <string>
#include <vector>

#include "fem/unstructured/mesh_cell.hpp"

namespace fem {

/// The volume of each phase.
/// @throws BadMesh for an element that is flat, or turned inside out in part.
[[nodiscard]] std::vector<double> phase_volumes(const Mesh& mesh);

struct MeshSurvey {
  std::vector<std::string>
      warnings;  ///< Of what may not be meant: cracks, loose pieces, uneven faces.
  bool has_cracks;
};

/// @throws BadMesh for parts that were never joined, and for hanging nodes.
[[nodiscard]] MeshSurvey survey(const Mesh& mesh, const MeshCell& cell);

}  // namespace fem
