#pragma once

#include <string>
#include <vector>

namespace homogenization {

/// A line of a table that is not empty.
struct TableRow {
  int line;                        ///< From 1.
  std::vector<std::string> cells;  ///< Trimmed and unquoted, without empty ones at the end.

  [[nodiscard]] bool has_digits() const;
};

struct TableText {
  std::vector<TableRow> rows;
  std::vector<TableRow> comments;  ///< Whole lines, with their marks.

  /// The lines of the comments that hold digits, which are never skipped without a word.
  [[nodiscard]] std::vector<int> skipped_lines() const;
};

/// Splits text from a spreadsheet or an editor. The separator is the one that the lines with
/// numbers use: a tab, semicolon, comma, bar or spaces, or what Excel's "sep=" line says.
/// Decimal commas in numbers become points. With `has_samples`, #1 is a name and no comment.
///
/// @throws InputError, with `name` and the line, where a number could be read in two ways.
[[nodiscard]] TableText split_table(const std::string& text, const std::string& name,
                                    bool has_samples = false);

/// "1 to 3, 7"
[[nodiscard]] std::string line_list(std::vector<int> lines);

}  // namespace homogenization
