#pragma once

#include <string>

#include "homogenization/problem/record.hpp"

namespace homogenization {

/// RFC 4180 lines. Text that a spreadsheet would run as a formula gets a leading apostrophe.
[[nodiscard]] std::string csv_header(const Record& record);
[[nodiscard]] std::string csv_row(const Record& record);

}  // namespace homogenization
