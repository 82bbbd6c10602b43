#pragma once

#include <vector>

#include "fem/unstructured/mesh_unknowns.hpp"
#include "fem/unstructured/reference_flux.hpp"

namespace fem {

/// Makes a flux whole that has no divergence within the elements, but whose flow jumps between
/// them: as much then enters each face as leaves its other side, and none crosses a sealed one.
///
/// The two flows at a node get a common value, for which the better conductor gives way. What that
/// leaves over in the elements is routed through their faces (see Routing), and each element then
/// gets the modes that carry its new flows.
///
/// `modes` has a column for each element. Returns the sum of the jumps that rounding leaves.
double balance_flux(const ConductingMesh& sample, const MeshNodes& nodes,
                    const MeshUnknowns& unknowns, const std::vector<ReferenceFlux>& of_block,
                    Matrix& modes);

}  // namespace fem
