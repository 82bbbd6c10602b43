#include "homogenization/report/table_formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "homogenization/output/csv.hpp"
#include "homogenization/output/symbols.hpp"

namespace homogenization {
namespace {

constexpr std::size_t max_shown_rows = 200;

std::string markdown_text(std::string_view text) {
  const auto plain = [](std::string_view part) {
    std::string result;
    for (const char c : part) {
      if (std::string_view("\\`*_[]<>|&").find(c) != std::string_view::npos) result += '\\';
      result += c;
    }
    return result;
  };
  return typeset(text, plain, [](const std::string& letter, const std::string& subscript) {
    return fmt::format("*{}*", letter) +
           (subscript.empty() ? "" : fmt::format("<sub>{}</sub>", subscript));
  });
}

}  // namespace

std::string html_text(std::string_view text) {
  const auto plain = [](std::string_view part) {
    std::string result;
    for (const char c : part) {
      const bool is_active = std::string_view("&<>\"'").find(c) != std::string_view::npos;
      result += is_active ? fmt::format("&#{};", static_cast<int>(c)) : std::string(1, c);
    }
    return result;
  };
  return typeset(text, plain, [](const std::string& letter, const std::string& subscript) {
    return fmt::format("<i>{}</i>", letter) +
           (subscript.empty() ? "" : fmt::format("<sub>{}</sub>", subscript));
  });
}

std::string as_csv(const Table& table) {
  Record record;
  for (const Table::Column& column : table.columns) record.push_back({column.name, {}});
  std::string text = csv_header(record);
  for (std::size_t row = 0; row < table.columns[0].cells.size(); ++row) {
    for (std::size_t i = 0; i < record.size(); ++i)
      record[i].value = table.columns[i].cells[row].exact;
    text += csv_row(record);
  }
  return text;
}

Table for_readers(Table table) {
  const std::size_t rows = table.columns[0].cells.size();
  if (rows > max_shown_rows)
    table.caption += fmt::format(" {} of {} rows; the CSV has all.", max_shown_rows, rows);
  std::erase_if(table.columns, [](const Table::Column& column) { return column.title.empty(); });
  for (Table::Column& column : table.columns) {
    const std::vector<Table::Cell> all = std::exchange(column.cells, {});
    for (const std::size_t row : thinned(rows, max_shown_rows)) column.cells.push_back(all[row]);
  }
  return table;
}

std::string as_markdown(const Table& table) {
  std::vector<std::string> lines(table.columns[0].cells.size() + 2, "|");
  for (const Table::Column& column : table.columns) {
    lines[0] += fmt::format(" {} |", markdown_text(column.title));
    lines[1] += column.holds_words ? " --- |" : " ---: |";
    for (std::size_t row = 0; row < column.cells.size(); ++row) {
      lines[row + 2] +=
          fmt::format(" {} |", markdown_text(column.cells[row].shown + column.cells[row].mark));
    }
  }
  return fmt::format("{}\n\n{}\n", markdown_text(table.caption), fmt::join(lines, "\n"));
}

std::string as_html(const Table& table) {
  std::vector<std::string> lines(table.columns[0].cells.size() + 1, "<tr>");
  for (const Table::Column& column : table.columns) {
    const char* kind = column.holds_words ? " class=\"text\"" : "";
    lines[0] += fmt::format("<th{}>{}</th>", kind, html_text(column.title));
    for (std::size_t row = 0; row < column.cells.size(); ++row) {
      const auto& [exact, shown, mark] = column.cells[row];
      lines[row + 1] += fmt::format("<td{}>{}{}</td>", kind, html_text(shown),
                                    mark.empty() ? "" : "<sup>" + mark + "</sup>");
    }
  }
  return fmt::format(
      "<div class=\"scroll\"><table>\n<caption>{}</caption>\n{}</tr>\n</table></div>\n",
      html_text(table.caption), fmt::join(lines, "</tr>\n"));
}

}  // namespace homogenization
