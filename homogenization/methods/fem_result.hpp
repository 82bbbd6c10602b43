#pragma once

#include "fem/numerics/solution.hpp"
#include "homogenization/methods/result.hpp"
#include "homogenization/problem/problem.hpp"

namespace homogenization {

/// A finite-element solution in the user's units, with the reason if it missed the tolerance.
[[nodiscard]] Result fem_result(const fem::Solution& solution, const Problem& problem);

/// What fem_result recorded in the details.
[[nodiscard]] fem::Discretisation discretisation_of(const Result& result);

}  // namespace homogenization
