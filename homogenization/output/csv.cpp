#include "homogenization/output/csv.hpp"

#include <fmt/core.h>

#include <string_view>

namespace homogenization {
namespace {

std::string text_cell(std::string text) {
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  if (first != std::string::npos && text.find_first_of("=+-@") == first) text.insert(0, 1, '\'');
  if (text.find_first_of(",;\t\"\r\n") == std::string::npos) return text;
  std::string cell = "\"";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

template <typename Cell>
std::string line(const Record& record, const Cell& cell) {
  std::string text;
  for (const Field& field : record) {
    text += cell(field);
    text += &field == &record.back() ? '\n' : ',';
  }
  return text;
}

}  // namespace

std::string csv_header(const Record& record) {
  return line(record, [](const Field& field) { return text_cell(field.name); });
}

std::string csv_row(const Record& record) {
  return line(record, [](const Field& field) {
    const auto* text = std::get_if<std::string>(&field.value);
    return text != nullptr ? text_cell(*text) : to_text(field.value);
  });
}

}  // namespace homogenization
