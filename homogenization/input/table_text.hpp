#pragma once

#include <string>
#include <vector>

namespace homogenization {

/// A line of a table that is neither empty nor a comment.
struct TableRow {
  int line;                        ///< From 1.
  std::vector<std::string> cells;  ///< Trimmed and unquoted, without empty ones at the end.
};

/// Splits text from a spreadsheet or an editor. The separator is the one that the lines with
/// numbers use: a tab, semicolon, comma, bar or spaces, or what Excel's "sep=" line says.
/// Decimal commas in numbers become points.
///
/// @throws InputError, with `name` and the line, where a number could be read in two ways.
[[nodiscard]] std::vector<TableRow> split_table(const std::string& text, const std::string& name);

}  // namespace homogenization
