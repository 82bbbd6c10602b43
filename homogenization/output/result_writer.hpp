#pragma once

#include <string>

#include "homogenization/methods/result.hpp"

namespace homogenization {

enum class Format { text, json, csv };

/// What `solve` prints. `input` is the resolved problem.
[[nodiscard]] std::string format_result(const Result& result, const Record& input, Format format);

/// The input as text: its title, and a line of names and values.
[[nodiscard]] std::string input_summary(const Record& input);

}  // namespace homogenization
