#include "homogenization/input/number.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <string>

#include "homogenization/input/words.hpp"

namespace homogenization {

std::string plain_number(std::string_view text) {
  std::string plain = replaced(lower_case(trimmed(text)), "\u2212", "-");
  if (plain.starts_with('+') && !plain.starts_with("+-")) plain.erase(0, 1);
  std::ranges::replace(plain, 'd', 'e');
  return plain;
}

std::optional<double> parse_number(std::string_view text) {
  const std::string plain = plain_number(text);
  double value = 0;
  const char* end = plain.data() + plain.size();
  const auto [stop, error] = std::from_chars(plain.data(), end, value);
  if (error != std::errc() || stop != end || std::isnan(value)) return std::nullopt;
  return value == 0 ? 0.0 : value;  // Never -0.
}

std::optional<double> parse_proportion(std::string_view text) {
  text = trimmed(text);
  if (!text.ends_with('%')) return parse_number(text);
  const auto percent = parse_number(text.substr(0, text.size() - 1));
  if (!percent || std::isinf(*percent)) return std::nullopt;
  // Shift the decimal exponent: dividing by 100 would round a second time.
  const std::string digits = fmt::format("{}", *percent);
  const std::size_t mark = digits.find('e');
  const int exponent = mark == std::string::npos ? 0 : std::stoi(digits.substr(mark + 1));
  return parse_number(fmt::format("{}e{}", digits.substr(0, mark), exponent - 2));
}

}  // namespace homogenization
