#pragma once

#include <string>

#include "homogenization/problem/record.hpp"

namespace homogenization {

/// A value as plain text; numbers with the fewest digits that give them back exactly.
[[nodiscard]] std::string to_text(const Value& value);

/// RFC 4180 lines. Text that a spreadsheet would run as a formula gets a leading apostrophe.
[[nodiscard]] std::string csv_header(const Record& record);
[[nodiscard]] std::string csv_row(const Record& record);

}  // namespace homogenization
