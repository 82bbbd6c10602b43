#pragma once

#include "homogenization/methods/result.hpp"
#include "homogenization/problem/problem.hpp"

namespace homogenization {

[[nodiscard]] Result lattice_wiener(const Problem& problem);
[[nodiscard]] Result lattice_hashin_shtrikman(const Problem& problem);
[[nodiscard]] Result lattice_pade_bounds(const Problem& problem);

}  // namespace homogenization
