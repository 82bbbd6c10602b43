#pragma once

#include <cmath>
#include <optional>
#include <string_view>

namespace homogenization {

/// The values that a phase's label stands for, ends included.
struct LabelRange {
  double from;
  double to;

  /// Of "0-89", "-5--1" or "0.2-inf"; of one number such as "01"; or of false or true. Nothing for
  /// a name.
  [[nodiscard]] static std::optional<LabelRange> of(std::string_view label);

  /// A value in single precision also counts as the decimal that rounds to it.
  [[nodiscard]] bool holds(double value) const {
    const auto meets = [&](double end) {
      return std::abs(end) < 1e7 && static_cast<float>(end) == value;
    };
    return (value >= from && value <= to) || meets(from) || meets(to);
  }
};

}  // namespace homogenization
