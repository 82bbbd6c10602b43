#pragma once

#include "fem/sample/communicator.hpp"
#include "fem/sample/sample.hpp"
#include "fem/unstructured/mesh.hpp"

namespace fem {

/// The effective tensor of elements of a degree from 1 to 3, on the mesh's own curved geometry.
/// Every rank of the communicator holds the mesh, and its share of the matrix and the vectors.
/// @throws BadMesh if the mesh is to be periodic, and is not.
[[nodiscard]] SampleSolution solve_mesh(const Mesh& mesh, const Conductivities& phases,
                                        Boundary boundary, int degree, double tolerance,
                                        const Communicator& communicator = {});

}  // namespace fem
