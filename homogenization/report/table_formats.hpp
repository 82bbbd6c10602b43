#pragma once

#include <string>
#include <string_view>

#include "homogenization/report/tables.hpp"

namespace homogenization {

/// With every row, at full precision.
[[nodiscard]] std::string as_csv(const Table& table);

/// Only the columns with titles, and at most 200 rows.
[[nodiscard]] Table for_readers(Table table);

[[nodiscard]] std::string as_markdown(const Table& table);
[[nodiscard]] std::string as_html(const Table& table);

/// Escaped, with the symbols of symbols.hpp.
[[nodiscard]] std::string html_text(std::string_view text);

}  // namespace homogenization
