#include "homogenization/methods/sample/grid_error.hpp"

#include <algorithm>
#include <cmath>

namespace homogenization {

double grid_error(const std::vector<fem::SampleSolution>& levels, int dimension) {
  double noise = 0;
  for (const auto& level : levels) noise += level.solver_error;
  double largest = 0;
  for (int axis = 0; axis < dimension; ++axis) {
    const auto k = [&](std::size_t level) { return levels[level].tensor(axis, axis); };
    if (k(0) == 0) continue;
    const double change = std::abs(k(0) - k(1));
    const bool shows_rate = levels.size() > 2 && change > 10 * (noise + 1e-13) * k(0);
    const double ratio = std::max(2.0 / 3, shows_rate ? 1.1 * std::abs(k(1) - k(2)) / change : 0);
    const double excess = ratio < 1 ? 1.5 * change / (1 - ratio) : HUGE_VAL;
    largest = std::max(largest, excess < k(0) ? excess / (k(0) - excess) : HUGE_VAL);
  }
  return largest + noise;
}

}  // namespace homogenization
