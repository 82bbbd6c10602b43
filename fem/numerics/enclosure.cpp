#include "fem/numerics/enclosure.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace fem {

Interval enclosure(double lower, double upper, double round_off) {
  if (lower * (1 - round_off) > upper * (1 + round_off)) {
    throw CrossedBounds(fmt::format(
        "a fault of the solver: its lower bound {} exceeds its upper bound {} by more than "
        "round-off, so there is no result; please report this cell",
        lower, upper));
  }
  return {std::min(lower, upper) * (1 - round_off), std::max(lower, upper) * (1 + round_off)};
}

}  // namespace fem
