#pragma once

#include <string>
#include <vector>

#include "homogenization/sample/loaded_sample.hpp"

namespace homogenization {

/// The elements of the highest dimension, with one entry in `phases` for each set of physical
/// groups.
/// @throws fem::BadMesh
[[nodiscard]] fem::Mesh read_with_gmsh(const std::string& path,
                                       std::vector<LoadedSample::Phase>& phases);

}  // namespace homogenization
