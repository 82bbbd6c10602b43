#pragma once

#include <cstdlib>

#include "homogenization/input/number.hpp"

namespace homogenization {

/// The number that a scheduler or an MPI launcher left in an environment variable.
[[nodiscard]] inline double from_environment(const char* name, double otherwise) {
  const char* text = std::getenv(name);
  return text == nullptr ? otherwise : parse_number(text).value_or(otherwise);
}

}  // namespace homogenization
