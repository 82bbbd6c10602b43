#pragma once

#include <stdexcept>

#include "fem/numerics/interval.hpp"

namespace fem {

/// A lower bound above an upper one: at least one of them is none.
struct CrossedBounds : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Two computed bounds, each moved outwards by the relative `round_off`.
/// @throws CrossedBounds if they cross by more than that explains.
[[nodiscard]] Interval enclosure(double lower, double upper, double round_off);

}  // namespace fem
