#pragma once

#include "fem/elements/trace_nodes.hpp"
#include "fem/lattice/wedge_mesh.hpp"
#include "fem/numerics/constraints.hpp"

namespace fem {

/// The conditions on a temperature with mean gradient 1 along x: u = 0 on x = 0, and on the face
/// towards the neighbour at R, from periodicity and u(-p) = -u(p),
///
///   u(p) + u(R - p) = R_x,
///
/// with R - p folded back into the wedge. The other mirrors are insulated, which needs nothing.
[[nodiscard]] Constraints wedge_conditions(const WedgeMesh& mesh, const TraceNodes& trace,
                                           const NodeNumbers& numbers);

}  // namespace fem
