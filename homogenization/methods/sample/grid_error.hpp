#pragma once

#include <vector>

#include "fem/sample/sample.hpp"

namespace homogenization {

/// The relative error of the first of two or three ever finer solutions.
///
/// The largest over the diagonal. k falls with each level; the changes still to come are summed as
/// a geometric series, at the ratio seen or 2/3, whichever is slower, and a half is added.
[[nodiscard]] double grid_error(const std::vector<fem::SampleSolution>& levels, int dimension);

}  // namespace homogenization
