#include "homogenization/input/lenient_toml.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <string_view>

#include "homogenization/input/input_error.hpp"
#include "homogenization/input/text_file.hpp"
#include "homogenization/input/words.hpp"

namespace homogenization {
namespace {

constexpr int max_repaired_lines = 200;
constexpr int max_key_depth = 64;

/// toml++ limits the nesting of values, but recurses without limit into dotted keys.
void check_key_depth(std::string_view text, const std::string& name) {
  int line = 1;
  int dots = 0;
  char previous = '\n';
  bool in_comment = false;
  for (const char c : text) {
    if (c == '\n') ++line;
    in_comment = c != '\n' && (in_comment || (c == '#' && dots == 0));
    if (c == '\n' || c == ',' || c == '=') dots = 0;
    if (c == '.' && previous != '.' && !in_comment && ++dots > max_key_depth) {
      throw InputError(
          fmt::format("{}:{}: a key has more than {} parts", name, line, max_key_depth));
    }
    previous = c;
  }
}

/// Where the quoted string that starts at `at` ends.
std::size_t end_of_string(std::string_view line, std::size_t at) {
  const char mark = line[at];
  for (++at; at < line.size() && line[at] != mark; ++at) {
    if (mark == '"' && line[at] == '\\') ++at;
  }
  return std::min(at + 1, line.size());
}

std::string with_values_quoted(std::string_view line) {
  if (trimmed(line).starts_with('[') && line.find(',') == std::string_view::npos) {
    return std::string(trimmed(line));
  }
  std::string result;
  for (std::size_t at = 0, end = 0; at < line.size(); at = end) {
    if (line[at] == '"' || line[at] == '\'') {
      end = end_of_string(line, at);
    } else if (line[at] == '#') {
      end = line.size();
    } else {
      end = std::min(line.find_first_of("=,[]{}#\"'", at), line.size());
      const std::string_view token = trimmed(line.substr(at, end - at));
      if (end > at) {
        const bool is_key = end < line.size() && line[end] == '=';
        result += is_key || token.empty() ? std::string(token) : fmt::format("'{}'", token);
        continue;
      }
      ++end;
    }
    result += line.substr(at, end - at);
  }
  return result;
}

std::string_view line_of(std::string_view text, std::size_t number) {
  for (; number > 1; --number) text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
  return text.substr(0, text.find('\n'));
}

std::string advice(std::string_view line) {
  const auto has = [&](std::string_view part) { return line.find(part) != std::string_view::npos; };
  // The second byte of a character in Shift JIS, GBK or Big5 may be a backslash.
  if (has(undecodable)) return " (it is in an unknown encoding; save it as UTF-8)";
  if (has("\u201c") || has("\u2018")) return " (use straight quotes)";
  if (has(",") && !has("[") && !has("{")) return " (write decimals with a point, lists in [ ])";
  return has("\\") ? " (put a path with backslashes in single quotes)" : "";
}

}  // namespace

toml::table parse_lenient_toml(std::string text, const std::string& name) {
  check_key_depth(text, name);
  std::size_t repaired_line = 0;
  std::string complaint;
  for (int repairs = 0;; ++repairs) {
    try {
      return toml::parse(text);
    } catch (const toml::parse_error& error) {
      const std::size_t number = error.source().begin.line;
      if (number == repaired_line) throw InputError(complaint);
      if (repairs == max_repaired_lines) {
        throw InputError(
            fmt::format("{}:{}: more than the limit of {} lines are not strict TOML; write 0.5 for "
                        ".5, and put words in quotes",
                        name, number, max_repaired_lines));
      }
      const std::string_view line = line_of(text, number);
      complaint = fmt::format("{}:{}: cannot read {}: {}{}", name, number, quote(trimmed(line)),
                              error.description(), advice(line));
      const bool has_own_quotes = line.find_first_of("\"'") != std::string_view::npos;
      const std::string repaired =
          with_values_quoted(has_own_quotes ? line : with_straight_quotes(std::string(line)));
      text.replace(line.data() - text.data(), line.size(), repaired);
      repaired_line = number;
    }
  }
}

}  // namespace homogenization
