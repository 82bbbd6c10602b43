#pragma once

#include <iosfwd>

#include "homogenization/methods/result.hpp"
#include "homogenization/problem/problem.hpp"

namespace homogenization {

[[nodiscard]] Result lattice_fem(const Problem& problem);

/// Writes the field on the mesh that gave `result`.
[[nodiscard]] FieldOutcome write_lattice_field(const Problem& problem, const Result& result,
                                               std::ostream& out);

}  // namespace homogenization
