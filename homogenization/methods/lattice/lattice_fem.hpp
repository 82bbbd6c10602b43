#pragma once

#include <functional>
#include <iosfwd>
#include <vector>

#include "homogenization/methods/result.hpp"
#include "homogenization/problem/problem.hpp"

namespace homogenization {

[[nodiscard]] Result lattice_fem(const Problem& problem);

/// For problems that differ only in the inclusion, at the cost of a few. Reports each result once,
/// with its place in the list and the time since the one before.
void lattice_fem_family(const std::vector<Problem>& problems,
                        const std::function<void(std::size_t, const Result&)>& report);

/// Writes the field on the mesh that gave `result`.
[[nodiscard]] FieldOutcome write_lattice_field(const Problem& problem, const Result& result,
                                               std::ostream& out);

}  // namespace homogenization
