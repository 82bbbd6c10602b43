#pragma once

#include <string>
#include <string_view>

#include "homogenization/input/words.hpp"

// Text with mathematical symbols, for each writer to set in its own way. A control character parts
// the two, so users' text must come through on_one_line.
namespace homogenization {

inline constexpr char symbol_mark = '\1';

/// As in symbol("k_xx").
[[nodiscard]] inline std::string symbol(std::string_view name) {
  return symbol_mark + std::string(name) + symbol_mark;
}

/// Joins plain(text) of the words, and mathematical(letter, subscript) of the symbols.
template <typename Plain, typename Mathematical>
[[nodiscard]] std::string typeset(std::string_view text, const Plain& plain,
                                  const Mathematical& mathematical) {
  std::string result;
  bool is_symbol = false;
  for (const std::string_view part : split(text, symbol_mark)) {
    const auto halves = split(part, '_');
    result += is_symbol ? mathematical(std::string(halves[0]),
                                       std::string(halves.size() > 1 ? halves[1] : ""))
                        : plain(part);
    is_symbol = !is_symbol;
  }
  return result;
}

[[nodiscard]] inline std::string without_marks(std::string text) {
  std::erase(text, symbol_mark);
  return text;
}

}  // namespace homogenization
