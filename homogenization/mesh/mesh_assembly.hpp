#pragma once

#include "homogenization/mesh/raw_mesh.hpp"
#include "homogenization/sample/loaded_sample.hpp"

namespace homogenization {

/// The elements of the highest dimension, in the x-y plane if they are flat. `loaded` gets a phase
/// for each set of labels, and what the user should know. `array` names the array to take the
/// labels from.
/// @throws fem::BadMesh
[[nodiscard]] fem::Mesh assemble_mesh(RawMesh raw, const std::string& array, LoadedSample& loaded);

}  // namespace homogenization
