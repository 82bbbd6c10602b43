#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace homogenization {

/// ASCII only, whatever the locale.
[[nodiscard]] std::string lower_case(std::string_view text);

/// Without spaces, tabs and no-break spaces at either end.
[[nodiscard]] std::string_view trimmed(std::string_view text);

/// At each separator; one part more than there are separators.
[[nodiscard]] std::vector<std::string_view> split(std::string_view text, char separator);

/// With `to` for each `from`.
[[nodiscard]] std::string replaced(std::string text, std::string_view from, std::string_view to);

/// With straight quotes for those of a word processor.
[[nodiscard]] std::string with_straight_quotes(std::string text);

[[nodiscard]] inline bool has_digit(std::string_view text) {
  return text.find_first_of("0123456789") != std::string_view::npos;
}

/// With a space for each control character.
[[nodiscard]] std::string on_one_line(std::string text);

/// The user's text for a message: in quotes, shortened, with control characters escaped.
[[nodiscard]] std::string quote(std::string_view text);

/// " (did you mean X?)" for the candidate nearest to `word`, or nothing if none is near.
/// A candidate "section.name" is also matched by its name alone.
[[nodiscard]] std::string suggestion(std::string_view word,
                                     const std::vector<std::string>& candidates);

}  // namespace homogenization
