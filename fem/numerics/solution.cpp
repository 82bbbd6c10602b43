#include "fem/numerics/solution.hpp"

#include <fmt/core.h>

#include <stdexcept>

namespace fem {

void check_tolerance(double tolerance) {
  if (tolerance > 0) return;
  throw std::invalid_argument(fmt::format("tolerance must be positive; got {}", tolerance));
}

}  // namespace fem
