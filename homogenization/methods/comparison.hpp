#pragma once

#include <optional>
#include <string>
#include <vector>

#include "homogenization/methods/method.hpp"

namespace homogenization {

struct Comparison {
  struct Row {
    Result result;
    double difference;  ///< Of k from that of the finite elements, relative to the latter.
  };

  struct Skipped {
    std::string method;
    std::string reason;
  };

  std::vector<Row> rows;  ///< The finite elements first.
  std::vector<Skipped> skipped;
};

/// Runs every method that applies.
[[nodiscard]] Comparison compare_methods(const Problem& problem);

/// (value - reference) / reference; 0 if they are equal, even at 0 or inf, and never NaN.
[[nodiscard]] double relative_difference(double value, double reference);

}  // namespace homogenization
