#pragma once

#include <iosfwd>
#include <vector>

#include "homogenization/methods/result.hpp"
#include "homogenization/problem/problem.hpp"

namespace homogenization {

[[nodiscard]] Result lattice_fem(const Problem& problem);

/// See Method::compute_contrasts.
void lattice_fem_contrasts(const std::vector<Problem>& problems, const ResultReport& report);

/// Writes the field on the mesh that gave `result`.
[[nodiscard]] FieldOutcome write_lattice_field(const Problem& problem, const Result& result,
                                               std::ostream& out);

}  // namespace homogenization
