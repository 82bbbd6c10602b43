#include "homogenization/input/value_list.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>

namespace homogenization {
namespace {

template <typename Real>
Real parsed(const std::string& text) {
  Real value = 0;
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

}  // namespace

double NumberRange::operator[](std::uint64_t index) const {
  if (index == 0) return from;
  if (index + 1 == count) return to;
  // From the decimals that the user wrote, not from their doubles.
  const auto first = parsed<long double>(fmt::format("{}", from));
  const auto last = parsed<long double>(fmt::format("{}", to));
  const long double t = static_cast<long double>(index) / static_cast<long double>(count - 1);
  const long double value =
      logarithmic ? first * std::pow(last / first, t) : first + (last - first) * t;
  return parsed<double>(fmt::format("{:.14e}", static_cast<double>(value)));
}

}  // namespace homogenization
