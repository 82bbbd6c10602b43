#pragma once

#include <string>

#include "homogenization/methods/comparison.hpp"
#include "homogenization/output/result_writer.hpp"

namespace homogenization {

[[nodiscard]] std::string format_comparison(const Comparison& comparison, const Record& input,
                                            Format format);

}  // namespace homogenization
