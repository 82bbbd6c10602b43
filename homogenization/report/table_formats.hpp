#pragma once

#include <string>
#include <string_view>

#include "homogenization/report/tables.hpp"

// CSV has every row at full precision. The others are for readers, and show at most 200 rows.
namespace homogenization {

[[nodiscard]] std::string as_csv(const Table& table);
[[nodiscard]] std::string as_markdown(const Table& table);
[[nodiscard]] std::string as_html(const Table& table);

/// Needs booktabs and graphicx. A long table comes in parts that each fit a page.
[[nodiscard]] std::string as_latex(const Table& table);

[[nodiscard]] std::string escape_html(std::string_view text);

}  // namespace homogenization
