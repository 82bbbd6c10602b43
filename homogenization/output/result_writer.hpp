#pragma once

#include <string>

#include "homogenization/output/result_text.hpp"

namespace homogenization {

enum class Format { text, json, csv };

/// What `solve` prints. `input` is the resolved problem.
[[nodiscard]] std::string format_result(const Result& result, const Record& input, Format format);

}  // namespace homogenization
