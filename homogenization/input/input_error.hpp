#pragma once

#include <stdexcept>

namespace homogenization {

/// Something that the user must correct. The message names the place and the cause.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Sizes that are each allowed, but do not fit together. A sweep records such a point and goes on.
struct ImpossibleCell : InputError {
  explicit ImpossibleCell(const InputError& error) : InputError(error) {}
};

}  // namespace homogenization
