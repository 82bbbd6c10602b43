#pragma once

#include "homogenization/methods/result.hpp"
#include "homogenization/problem/problem.hpp"

namespace homogenization {

[[nodiscard]] Result lattice_multipole(const Problem& problem);

}  // namespace homogenization
