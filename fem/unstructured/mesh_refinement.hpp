#pragma once

#include "fem/unstructured/mesh.hpp"

namespace fem {

/// Each element cut into `parts` along each edge, on exactly the same curved geometry.
[[nodiscard]] Mesh refined(const Mesh& mesh, int parts);

}  // namespace fem
