#pragma once

#include <iosfwd>
#include <vector>

#include "homogenization/methods/result.hpp"
#include "homogenization/problem/problem.hpp"

namespace homogenization {

[[nodiscard]] Result membrane_fem(const Problem& problem);
/// See Method::compute_contrasts.
void membrane_fem_contrasts(const std::vector<Problem>& problems, const ResultReport& report);

[[nodiscard]] FieldOutcome write_membrane_field(const Problem& problem, const Result& result,
                                                std::ostream& out);

}  // namespace homogenization
