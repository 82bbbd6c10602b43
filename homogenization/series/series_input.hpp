#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "homogenization/input/coefficient_file.hpp"
#include "homogenization/input/settings.hpp"
#include "homogenization/series/findings.hpp"

namespace homogenization {

/// The input of `homogenize series`. Its members throw InputError.
struct SeriesInput {
  std::string name;  ///< Of the file, for messages.
  std::string text;
  Settings options;

  /// The file's numbers, with their count, digits and warnings noted in `findings`.
  [[nodiscard]] std::vector<Wide> numbers(Findings& findings, bool is_sequence = false);

  /// The relative noise of the numbers read so far: from --noise, or else from their digits.
  [[nodiscard]] Wide noise() const;

  /// The terms of --infinity, a list or a file.
  [[nodiscard]] std::vector<Wide> at_infinity(Findings& findings);
  [[nodiscard]] std::vector<Wide> points() const;  ///< Of --at.
  [[nodiscard]] Wide number(std::string_view option, int otherwise) const;
  [[nodiscard]] int whole_number(std::string_view option, int otherwise, int least, int most) const;

  int digits = 0;
};

}  // namespace homogenization
