#include "homogenization/methods/lattice/validity.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "asymptotics/lattice/aef.hpp"
#include "asymptotics/lattice/dilute_formulas.hpp"
#include "homogenization/methods/memo.hpp"

namespace homogenization {
namespace {

constexpr double valid_error = 0.01;

struct Reference {
  double k;
  double doubt;  // Absolute.
};

Reference reference_for(const AsymptoticInput& input, bool thorough) {
  const int order = thorough ? 120 : 40;
  const std::tuple key(input.lattice, input.inclusion.conductivity, input.inclusion.resistance,
                       order);
  thread_local Memo<std::remove_const_t<decltype(key)>, asymptotics::Formula> memo;
  const asymptotics::Formula& formula = memo.get(key, [&] {
    return input.inclusion.is_perfect()
               ? asymptotics::aef(input.lattice, 100)
               : asymptotics::series_formula(input.lattice, input.inclusion, order);
  });
  if (input.inclusion.is_perfect()) return {formula(input.packing), 0};

  // What the series lacks is taken as twice what its second half gave.
  const double z = asymptotics::series_variable(input.lattice, input.packing.fraction);
  double last_terms = 0;
  for (int n = order; n > order / 2; --n) {
    last_terms = last_terms * z + std::abs(formula.regular.numerator[n]);
  }
  return {formula(input.packing), 2 * last_terms * std::pow(z, order / 2 + 1)};
}

}  // namespace

std::optional<std::string> validity_warning(const AsymptoticInput& input, double k, bool thorough) {
  const auto [expected, doubt] = reference_for(input, thorough);
  if (k == expected && doubt == 0) return std::nullopt;
  const double difference = std::isinf(expected) ? HUGE_VAL : std::abs(k - expected);
  const bool is_valid = difference + doubt < valid_error * (expected - doubt);
  if (is_valid) return std::nullopt;
  const bool is_measured = doubt < difference / 4 && std::isfinite(difference);
  return fmt::format("outside its range of validity: {}; compare with --method fem",
                     is_measured ? fmt::format("off by about {:.1f}% for this lattice",
                                               100 * difference / expected)
                                 : "it may be off by more than 1%");
}

std::optional<std::string> contact_warning(const AsymptoticInput& input, double k) {
  if (input.inclusion.is_perfect()) return validity_warning(input, k, false);
  struct Range {
    double least_contrast;
    double widest_gap;
  };
  constexpr std::array<Range, 5> ranges{
      {{1000, 0.02}, {1000, 0.02}, {3000, 0.005}, {200, 0.02}, {500, 0.005}}};
  const Range range = ranges.at(static_cast<std::size_t>(input.lattice));
  const double contrast = std::max(input.inclusion.conductivity, 1 / input.inclusion.conductivity);
  if (contrast >= range.least_contrast && input.packing.gap <= range.widest_gap)
    return std::nullopt;
  return fmt::format(
      "outside its range of validity: it is within 1% for a contrast of at least {} and a gap of "
      "at most {}; compare with --method fem",
      range.least_contrast, range.widest_gap);
}

}  // namespace homogenization
