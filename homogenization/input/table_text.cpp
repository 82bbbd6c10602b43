#include "homogenization/input/table_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "homogenization/input/input_error.hpp"
#include "homogenization/input/words.hpp"

namespace homogenization {
namespace {

constexpr std::size_t npos = std::string_view::npos;

struct Line {
  int number;
  std::string text;
  std::string comment{};  ///< If the line is nothing else.
};

bool looks_numeric(std::string_view cell) {
  return has_digit(cell) && cell.find_first_not_of("0123456789+-.,eEdD/% \u2212±") == npos &&
         cell.find_first_of("eEdD") != 0;
}

/// Whether `text` starts with a cell such as #DIV/0!, #NAME? or #N/A, or a translation of one. To
/// take that for a comment would drop its row in silence.
bool starts_with_spreadsheet_error(std::string_view text) {
  text = trimmed(text.substr(0, text.find_first_of(",;\t|\n")));
  // Spaces may part the cells too; but words after it make the line a remark.
  const std::string_view cell = text.substr(0, text.find(' '));
  if (cell != text && !looks_numeric(text.substr(cell.size()))) return false;
  if (cell.size() > 24 || cell.find_first_of("abcdefghijklmnopqrstuvwxyz") != npos) return false;
  constexpr std::array not_available{"#N/A", "#N/B", "#N/D", "#NV"};
  return cell.ends_with('!') || cell.ends_with('?') || std::ranges::count(not_available, cell) > 0;
}

/// Whether the character that `rest` starts with opens a comment, after `line` so far.
bool opens_comment(std::string_view line, std::string_view rest, bool has_samples) {
  if (has_samples && rest[0] == '#' && has_digit(rest.substr(1, 1))) return false;
  if (rest[0] != '#') {
    return (rest[0] == '%' || rest[0] == '!' || rest.starts_with("//")) && trimmed(line).empty();
  }
  if (trimmed(line).empty()) return !starts_with_spreadsheet_error(rest);
  return (line.back() == ' ' || line.back() == '\t') && rest.starts_with("# ");
}

/// A quoted cell may span lines.
std::vector<Line> lines_of(std::string_view text, bool has_samples) {
  std::vector<Line> lines{{1, ""}};
  int number = 1;
  bool quoted = false;
  bool in_comment = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const char c = text[i];
    std::string& line = lines.back().text;
    const bool starts_cell = line.empty() || std::string_view(",;\t| \"").find(line.back()) != npos;
    if (c == '\n') ++number;
    if (c == '\n' && !quoted) {
      lines.push_back({number, ""});
      in_comment = false;
      continue;
    }
    in_comment = in_comment || (!quoted && opens_comment(line, text.substr(i), has_samples));
    if (in_comment && trimmed(line).empty()) lines.back().comment += c;
    if (in_comment) continue;
    if (c == '"' && (quoted || starts_cell)) quoted = !quoted;
    line += c;
  }
  return lines;
}

std::vector<std::string> cells_of(std::string_view line, char separator) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    const char c = line[i];
    if (c == '"' && quoted && line.substr(i + 1, 1) == "\"") {
      cells.back() += line[i++];
    } else if (c == '"' && (quoted || trimmed(cells.back()).empty())) {
      quoted = !quoted;
    } else if (!quoted && (c == separator || (separator == ' ' && c == '\t'))) {
      cells.emplace_back();
    } else {
      cells.back() += c;
    }
  }
  for (std::string& cell : cells) cell = std::string(trimmed(replaced(cell, "\u00a0", " ")));
  if (separator == ' ') std::erase(cells, "");
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

/// The first candidate that splits most of the lines with numbers, and gives numbers.
char find_separator(const std::vector<Line>& lines) {
  for (const char candidate : {'\t', ';', '|', ','}) {
    int with_numbers = 0;
    int split_well = 0;
    for (const Line& line : lines) {
      const auto words = cells_of(line.text, ' ');
      const auto cells = cells_of(line.text, candidate);
      // In "0,3 1,5" the commas are decimal marks.
      const bool has_decimal_commas =
          candidate == ',' && words.size() > 1 && std::ranges::all_of(words, [](const auto& word) {
            return looks_numeric(word) && !word.starts_with(',') && !word.ends_with(',');
          });
      const bool splits = !has_decimal_commas && line.text.find(candidate) != npos &&
                          (cells.size() > 1 || candidate != '\t') &&
                          std::ranges::any_of(cells, looks_numeric);
      if (splits || (!words.empty() && std::ranges::all_of(words, looks_numeric))) ++with_numbers;
      if (splits) ++split_well;
    }
    if (split_well > 0 && (2 * split_well > with_numbers || candidate == ',')) return candidate;
  }
  return ' ';
}

/// As in 23,751.
bool may_group_thousands(std::string_view cell) {
  cell.remove_prefix(std::min(cell.find_first_of("0123456789"), cell.size()));
  const std::size_t comma = cell.find(',');
  return comma <= 3 && cell[0] != '0' && (cell.size() - comma) % 4 == 0 &&
         cell.find_first_not_of("0123456789,") == npos;
}

/// A file may use either decimal mark, but not both: one would then group thousands.
void unify_decimal_marks(std::vector<TableRow>& rows, char separator, const std::string& name) {
  std::string with_point;
  std::string with_comma;  // One that cannot group thousands.
  std::string doubtful;
  for (TableRow& row : rows) {
    for (std::string& cell : row.cells) {
      if (!looks_numeric(cell)) continue;
      const auto note = [&](std::string& place) {
        if (place.empty()) place = fmt::format("{} on line {}", quote(cell), row.line);
      };
      if (cell.find('.') != npos) note(with_point);
      if (cell.find(',') != npos) note(may_group_thousands(cell) ? doubtful : with_comma);
      std::ranges::replace(cell, ',', '.');
    }
  }
  if (!doubtful.empty() && (separator == ',' || with_comma.empty())) {
    throw InputError(fmt::format(
        "{}: {} could be thousands or decimals; write it with a point or no mark", name, doubtful));
  }
  if (!with_point.empty() && !with_comma.empty()) {
    throw InputError(fmt::format(
        "{}: {} has a point and {} a comma; use one decimal mark, and none for thousands", name,
        with_point, with_comma));
  }
}

}  // namespace

TableText split_table(const std::string& text, const std::string& name, bool has_samples) {
  std::vector<Line> lines = lines_of(text, has_samples);
  const std::string first = lower_case(lines[0].text);
  const bool declares = first.size() == 5 && first.starts_with("sep=");
  if (declares) lines.erase(lines.begin());
  const char separator = declares ? first[4] : find_separator(lines);

  TableText table;
  for (const Line& line : lines) {
    std::vector<std::string> cells = cells_of(line.text, separator);
    if (!cells.empty()) table.rows.push_back({line.number, std::move(cells)});
    if (!line.comment.empty())
      table.comments.push_back({line.number, cells_of(line.comment, separator)});
  }
  unify_decimal_marks(table.rows, separator, name);
  return table;
}

bool TableRow::has_digits() const {
  return std::ranges::any_of(cells, [](const std::string& cell) { return has_digit(cell); });
}

std::vector<int> TableText::skipped_lines() const {
  std::vector<int> lines;
  for (const TableRow& row : comments) {
    if (row.has_digits()) lines.push_back(row.line);
  }
  return lines;
}

std::string line_list(std::vector<int> lines) {
  constexpr std::size_t most_runs = 20;
  std::ranges::sort(lines);
  std::vector<std::string> runs;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (runs.size() == most_runs)
      return fmt::format("{}, and {} more", fmt::join(runs, ", "), lines.size() - i);
    const int first = lines[i];
    while (i + 1 < lines.size() && lines[i + 1] <= lines[i] + 1) ++i;
    runs.push_back(first == lines[i] ? std::to_string(first)
                                     : fmt::format("{} to {}", first, lines[i]));
  }
  return fmt::format("{}", fmt::join(runs, ", "));
}

}  // namespace homogenization
