#include "homogenization/report/table_formats.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "homogenization/output/csv.hpp"
#include "homogenization/output/latex.hpp"

namespace homogenization {
namespace {

constexpr std::size_t max_shown_rows = 200;
constexpr std::size_t rows_per_page = 45;

std::string caption_of(const Table& table) {
  if (table.rows.size() <= max_shown_rows) return table.caption;
  return fmt::format("{} ({} of {} rows; the CSV has all)", table.caption, max_shown_rows,
                     table.rows.size());
}

/// The header, then the rows for readers, each cell through format(text, is_number).
template <typename Format>
std::vector<std::vector<std::string>> shown_cells(const Table& table, const Format& format) {
  std::vector<std::vector<std::string>> lines(1);
  for (const std::string& heading : table.header) lines[0].push_back(format(heading, false));
  for (const std::size_t row : thinned(table.rows.size(), max_shown_rows)) {
    auto& line = lines.emplace_back();
    for (const auto& cell : table.rows[row])
      line.push_back(format(cell.shown, std::holds_alternative<double>(cell.exact)));
  }
  return lines;
}

std::string escape_markdown(std::string_view text) {
  std::string result;
  for (const char c : text) {
    if (std::string_view("\\`*_[]<>|&").find(c) != std::string_view::npos) result += '\\';
    result += c;
  }
  return result;
}

}  // namespace

std::string escape_html(std::string_view text) {
  std::string result;
  for (const char c : text) {
    const bool is_active = std::string_view("&<>\"'").find(c) != std::string_view::npos;
    result += is_active ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
  }
  return result;
}

std::string as_csv(const Table& table) {
  Record record;
  for (const std::string& heading : table.header) record.push_back({heading, {}});
  std::string text = csv_header(record);
  for (const auto& row : table.rows) {
    for (std::size_t i = 0; i < row.size(); ++i) record[i].value = row[i].exact;
    text += csv_row(record);
  }
  return text;
}

std::string as_markdown(const Table& table) {
  auto lines = shown_cells(
      table, [](const std::string& text, bool /*is_number*/) { return escape_markdown(text); });
  std::vector<std::string> rule(table.header.size(), "---:");
  std::fill_n(rule.begin(), table.text_columns, "---");
  lines.insert(lines.begin() + 1, rule);
  std::string text = escape_markdown(caption_of(table)) + ".\n\n";
  for (const auto& line : lines) text += fmt::format("| {} |\n", fmt::join(line, " | "));
  return text;
}

std::string as_html(const Table& table) {
  const auto lines = shown_cells(
      table, [](const std::string& text, bool /*is_number*/) { return escape_html(text); });
  std::string text = fmt::format("<div class=\"scroll\"><table>\n<caption>{}</caption>\n",
                                 escape_html(caption_of(table)));
  for (const auto& line : lines) {
    text += "<tr>";
    for (std::size_t i = 0; i < line.size(); ++i) {
      text += fmt::format("<{0}{1}>{2}</{0}>", &line == lines.data() ? "th" : "td",
                          i < table.text_columns ? " class=\"text\"" : "", line[i]);
    }
    text += "</tr>\n";
  }
  return text + "</table></div>\n";
}

std::string as_latex(const Table& table) {
  const auto lines = shown_cells(table, [](const std::string& text, bool is_number) {
    return is_number ? "$" + latex_number(text) + "$" : escape_latex(text);
  });
  const std::string columns = std::string(table.text_columns, 'l') +
                              std::string(table.header.size() - table.text_columns, 'r');
  std::string text;
  for (std::size_t first = 1; first < lines.size(); first += rows_per_page) {
    std::string body;
    for (std::size_t row = first; row < std::min(lines.size(), first + rows_per_page); ++row) {
      body += fmt::format("{} \\\\\n", fmt::join(lines[row], " & "));
    }
    text += fmt::format(R"(\begin{{table}}[htbp]
\centering\small
\caption{{{}{}.}}\smallskip
\resizebox{{\ifdim\width>\linewidth\linewidth\else\width\fi}}{{!}}{{%
\begin{{tabular}}{{{}}}
\toprule
{} \\
\midrule
{}\bottomrule
\end{{tabular}}}}
\end{{table}}
)",
                        escape_latex(caption_of(table)), first > 1 ? ", continued" : "", columns,
                        fmt::join(lines[0], " & "), body);
  }
  return text;
}

}  // namespace homogenization
