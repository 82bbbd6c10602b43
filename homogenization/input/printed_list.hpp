#pragma once

#include <string>

namespace homogenization {

struct PrintedList {
  std::string text;  ///< With the same lines.
  bool is_flat;      ///< It was one list, so its line breaks mean nothing.
};

/// Strips what Python, NumPy, Mathematica, Maple and MATLAB print around a list of numbers.
/// @throws InputError, with `name`, for MATLAB's common factor.
[[nodiscard]] PrintedList without_list_syntax(const std::string& text, const std::string& name);

}  // namespace homogenization
