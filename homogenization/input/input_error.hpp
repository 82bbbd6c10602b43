#pragma once

#include <stdexcept>

namespace homogenization {

/// Something that the user must correct. The message names the place and the cause.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace homogenization
