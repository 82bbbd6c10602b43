#pragma once

#include <limits>
#include <sstream>
#include <stdexcept>

namespace asymptotics {

inline constexpr double largest_finite = std::numeric_limits<double>::max();
inline constexpr double least_positive = std::numeric_limits<double>::min();

/// @throws std::invalid_argument unless least <= value <= most.
inline void check_range(const char* name, double value, double least, double most) {
  if (value >= least && value <= most) return;
  std::ostringstream message;
  message << name << " must lie in [" << least << ", " << most << "]; got " << value;
  throw std::invalid_argument(message.str());
}

}  // namespace asymptotics
