#pragma once

#include <iosfwd>

#include "homogenization/methods/result.hpp"
#include "homogenization/problem/problem.hpp"

namespace homogenization {

[[nodiscard]] Result membrane_fem(const Problem& problem);
[[nodiscard]] FieldOutcome write_membrane_field(const Problem& problem, const Result& result,
                                                std::ostream& out);

}  // namespace homogenization
