#include "homogenization/output/digits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "homogenization/input/number.hpp"

namespace homogenization {
namespace {

int exponent_of(double value) { return static_cast<int>(std::floor(std::log10(std::abs(value)))); }

/// The value down to the digit that the error first disturbs, and the margin.
std::pair<std::string, std::string> split(double value, double relative_error) {
  if (relative_error == 0 || value == 0 || std::isinf(value)) return {fmt::format("{}", value), ""};
  const int first = exponent_of(value);
  const double error = std::abs(value) * relative_error;
  const int last =
      std::isinf(error) ? first : std::clamp(exponent_of(3 * error), first - 15, first);
  const bool is_fixed = last <= 0 && first >= -4 && first < 10;
  const std::string digits =
      is_fixed ? fmt::format("{:.{}f}", value, -last) : fmt::format("{:.{}e}", value, first - last);
  const double margin = error + std::abs(parse_number(digits).value_or(value) - value);
  if (!is_fixed || std::isinf(margin)) return {digits, rounded_up(margin, 1)};
  const double unit = std::pow(10.0, last);
  return {digits, fmt::format("{:.{}f}", std::ceil(margin / unit) * unit, -last)};
}

/// Rounds to nearest, and steps by `direction` in the last digit if that was the wrong way.
std::string rounded(double value, int digits, double direction) {
  std::string text = fmt::format("{:.{}g}", value, digits);
  const double shown = parse_number(text).value_or(value);
  if (std::isinf(value) || (shown - value) * direction >= 0) return text;
  return fmt::format("{:.{}g}", shown + direction * std::pow(10.0, exponent_of(value) + 1 - digits),
                     digits);
}

}  // namespace

std::string with_margin(double value, double relative_error) {
  const auto [digits, margin] = split(value, relative_error);
  return margin.empty() ? digits : digits + " +/- " + margin;
}

std::string supported_digits(double value, double relative_error) {
  return split(value, relative_error).first;
}

int digits_within(double value, double lower, double upper) {
  const double width = std::min(value - lower, upper - value) / value;
  return width > 0 ? std::clamp(2 - exponent_of(std::min(width, 1.0)), 2, 15)
                   : (upper > 1.001 * lower ? 3 : 6);
}

std::string rounded_up(double value, int digits) { return rounded(value, digits, 1); }

std::string rounded_down(double value, int digits) { return rounded(value, digits, -1); }

}  // namespace homogenization
