#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

namespace homogenization {

/// `count` numbers from `from` to `to`, both included, evenly spaced or in even ratios.
struct NumberRange {
  double from;
  double to;
  std::uint64_t count;
  bool logarithmic;

  /// Rounded to 15 digits, so that a range gives 0.3 and not 0.30000000000000004, and a longer
  /// range with the same step gives the same numbers.
  [[nodiscard]] double operator[](std::uint64_t index) const;
};

/// What a sweep gives a parameter: values as the user wrote them, and ranges.
using ValueList = std::vector<std::variant<std::string, NumberRange>>;

}  // namespace homogenization
