#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

#include "homogenization/input/words.hpp"
#include "homogenization/sample/sample_file.hpp"

namespace homogenization {

/// Reads the words and numbers of a Gmsh file, and never past its end.
class MshScanner {
 public:
  MshScanner(std::string_view bytes, const std::string& path) : rest_(bytes), path_(path) {}

  bool is_binary = false;
  std::string section;  ///< For messages.

  [[nodiscard]] InputError fault(const std::string& cause) const {
    return file_error(path_, fmt::format("it is damaged or truncated: in {}, {}",
                                         on_one_line(section.substr(0, 40)), cause));
  }

  /// Empty at the end of the file.
  std::string_view word() {
    const auto is_space = [](char c) { return c == ' ' || c == '\n' || c == '\r' || c == '\t'; };
    const auto* first = std::ranges::find_if_not(rest_, is_space);
    const auto* last = std::find_if(first, rest_.end(), is_space);
    rest_ = {last, rest_.end()};
    return {first, last};
  }

  /// What is left of the line, without spaces and quotes around it.
  std::string line() {
    std::string_view text = rest_.substr(0, rest_.find('\n'));
    rest_.remove_prefix(std::min(rest_.size(), text.size() + 1));
    text = trimmed(text.substr(0, text.find('\r')));
    return std::string(text.size() > 1 && text.starts_with('"') ? text.substr(1, text.size() - 2)
                                                                : text);
  }

  template <typename Number>
  Number text() {
    std::string_view digits = word();
    if (digits.starts_with('+')) digits.remove_prefix(1);
    Number value{};
    const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
    if (error == std::errc() && end == digits.end()) return value;
    throw fault(digits.empty() ? "the file ends" : quote(digits) + " stands where a number should");
  }

  /// As text or in binary, whichever the file has.
  template <typename Number>
  Number next() {
    if (!is_binary) return text<Number>();
    if (rest_.size() < sizeof(Number)) throw fault("the file ends");
    Number value{};
    std::memcpy(&value, rest_.data(), sizeof value);
    rest_.remove_prefix(sizeof value);
    return value;
  }

  /// A number of things to come, which the rest of the file must have room for.
  [[nodiscard]] std::int64_t checked(std::int64_t count) const {
    if (count >= 0 && count <= std::ssize(rest_)) return count;
    throw fault(fmt::format("it claims {} entries, more than it can hold", count));
  }

  /// Moves past the end of the section.
  void close_section() {
    const std::string end = "$End" + section.substr(1);
    const std::size_t at = rest_.find(end);
    if (at == std::string_view::npos) throw fault("the file ends");
    rest_.remove_prefix(at + end.size());
  }

  /// As that, if nothing else is left in it.
  void expect_end() {
    if (word() != "$End" + section.substr(1))
      throw fault("more follows than its header says, or its end is missing");
  }

 private:
  std::string_view rest_;
  const std::string& path_;
};

}  // namespace homogenization
