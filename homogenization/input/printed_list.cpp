#include "homogenization/input/printed_list.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "homogenization/input/input_error.hpp"
#include "homogenization/input/number.hpp"
#include "homogenization/input/words.hpp"

namespace homogenization {
namespace {

/// "a = ", "a := " or "Out[3]= " before a bracket, or alone on its line.
std::string without_assignment(std::string_view line) {
  const std::size_t mark = line.find('=');
  if (mark == std::string_view::npos) return std::string(line);
  const std::string_view rest = trimmed(line.substr(mark + 1));
  const bool is_name = line.substr(0, mark).find_first_of(",;[{") == std::string_view::npos ||
                       line.starts_with("Out[");
  const bool opens_list = rest.empty() || rest.find_first_of("[{") == 0 ||
                          rest.find("array(") != std::string_view::npos;
  return std::string(is_name && opens_list ? rest : line);
}

/// Removes each `start`, and what follows it up to one of `ends`.
void erase_from(std::string& line, std::string_view start, std::string_view ends) {
  std::string kept;
  std::size_t done = 0;
  for (std::size_t at = 0; (at = line.find(start, done)) != std::string::npos;) {
    kept.append(line, done, at - done);
    done = std::min(line.find_first_of(ends, at + start.size()), line.size());
  }
  line = kept.append(line, done);
}

std::string without_wrapping(std::string line) {
  erase_from(line, "dtype=", ")");
  erase_from(line, "`", ",*} ");  // Mathematica's precision.
  for (const char* call : {"numpy.array(", "np.array(", "array(", "np.float64(", "np.int64("})
    line = replaced(line, call, "(");
  line = replaced(line, "*^", "e");
  // Parentheses go only where they cannot be a function's.
  const bool has_function =
      std::ranges::adjacent_find(line, [](char before, char c) {
        return c == '(' && std::string_view(" \t,-+[{(").find(before) == std::string_view::npos;
      }) != line.end();
  if (!has_function) std::erase_if(line, [](char c) { return c == '(' || c == ')'; });
  const std::size_t close = line.find_last_of("]}");
  if (close != std::string::npos && line.find_first_not_of(";:, ", close + 1) == std::string::npos)
    line.resize(close + 1);
  return line;
}

}  // namespace

PrintedList without_list_syntax(const std::string& text, const std::string& name) {
  PrintedList list{"", false};
  int brackets = 0;
  bool has_rows = false;
  for (const std::string_view whole : split(text, '\n')) {
    const std::string_view line = trimmed(whole);
    const bool is_comment = line.find_first_of("#%!/") == 0;
    if (line.ends_with('*') && parse_number(line.substr(0, line.size() - 1))) {
      throw InputError(fmt::format(
          "{}: MATLAB has rounded these against the factor {}; print them after 'format long g'",
          name, quote(line)));
    }
    if (line.starts_with("Column") &&
        line.find_first_not_of("Columns through0123456789:") == std::string_view::npos &&
        has_digit(line)) {
      list.is_flat = true;
      list.text += "#" + std::string(line);
    } else if (is_comment) {
      list.text += whole;
    } else {
      std::string plain = without_wrapping(without_assignment(whole));
      const auto is_bracket = [](char c) {
        return std::string_view("[]{}").find(c) != std::string_view::npos;
      };
      brackets += static_cast<int>(std::ranges::count_if(plain, is_bracket));
      has_rows = has_rows || plain.find(';') != std::string::npos;
      std::ranges::replace_if(plain, is_bracket, ' ');
      list.text += plain;
    }
    list.text += '\n';
  }
  list.is_flat =
      list.is_flat || (brackets == 2 && !has_rows && text.find(',') != std::string::npos);
  return list;
}

}  // namespace homogenization
