#pragma once

#include <string>

namespace homogenization {

/// What must hold of a file's `bytes` before Gmsh sees them: it runs any other file as a script,
/// trusts the counts in a mesh, and takes a truncated one for whole. @throws InputError
void check_mesh_outline(const std::string& bytes, const std::string& path);

}  // namespace homogenization
