#include "asymptotics/membrane/strips.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <stdexcept>

#include "asymptotics/check_range.hpp"
#include "asymptotics/summation/pade.hpp"

namespace asymptotics {
namespace {

using Series = Coefficients<double>;

/// Far beyond the range of double, so that 0 and inf need no special cases.
long double finite(double value) { return std::clamp<long double>(value, 1e-1500L, 1e1500L); }

/// Y and 1 - Y.
using Response = std::pair<long double, long double>;

template <typename ResponseOf>
double apparent_conductivity(const Strips& strips, double q, const ResponseOf& response_of) {
  check(strips);
  check_range("wavenumber", q, 0, largest_finite);
  long double inner = 0;
  long double load = 0;
  long double stiffness = strips.width == 0 ? finite(strips.line_stiffness) / strips.period : 0;
  const auto add_layer = [&](long double width, long double along, long double across) {
    if (width == 0) return;
    const auto [y, rest] = response_of(q * width / 2 * std::sqrt(along / across));
    inner += width / strips.period * rest / along;
    load += width / strips.period * y;
    stiffness += width / strips.period * y * along;
  };
  add_layer(strips.width, finite(strips.along), finite(strips.across));
  add_layer(strips.period - strips.width, 1, 1);
  return static_cast<double>(1 / (inner + load * load / stiffness));
}

/// tanh(mu) / mu in powers of mu^2.
Series response_series(int count) {
  Series sinh{1};
  Series cosh{1};
  for (int n = 1; n < count; ++n) {
    cosh.push_back(sinh.back() / (2 * n));
    sinh.push_back(cosh.back() / (2 * n + 1));
  }
  return divide(sinh, cosh, count);
}

/// K from the three sums of the closed form, as series of one length.
Series combine(const Series& inner, const Series& load, const Series& stiffness) {
  const std::size_t count = stiffness.size();
  return divide(stiffness,
                add<double>(multiply(inner, stiffness, count), 1, multiply(load, load, count)),
                count);
}

void require_regular(const Strips& strips, int order) {
  check(strips);
  const bool is_regular = strips.width == 0 ? std::isfinite(strips.line_stiffness)
                                            : std::isnormal(strips.along) && strips.across > 0;
  if (order < 0 || !is_regular) {
    throw std::invalid_argument(
        "a series needs an order of at least 0, and finite, positive fibres");
  }
}

Rational<double> response_bridge(int order) {
  // Two conditions more at 0 than at infinity give the least error.
  const Series even = response_series(order + 1);
  Series at_zero(order + 1);
  for (std::size_t n = 0; n < at_zero.size(); n += 2) at_zero[n] = even[n / 2];
  Series at_infinity(order - 1);
  at_infinity[0] = 1;
  return two_point_pade<double>(at_zero, at_infinity, std::nullopt, {order - 1, order});
}

}  // namespace

void check(const Strips& strips) {
  check_range("period", strips.period, least_positive, largest_finite);
  check_range("width", strips.width, 0, strips.period);
  for (const double k : {strips.along, strips.across, strips.line_stiffness}) {
    check_range("a fibre's conductivity", k, 0, HUGE_VAL);
  }
}

Diagonal laminate_means(const Strips& strips) {
  check(strips);
  const double rest = (strips.period - strips.width) / strips.period;
  const double resistance = strips.width == 0 ? 0 : strips.width / strips.period / strips.across;
  return {rest + strips.stiffness() / strips.period, 1 / (rest + resistance)};
}

double closed_form(const Strips& strips, double wavenumber) {
  return apparent_conductivity(strips, wavenumber, [](long double mu) -> Response {
    if (mu > 0.5L) return {std::tanh(mu) / mu, 1 - std::tanh(mu) / mu};
    // Lambert's continued fraction, Y = 1 / (1 + mu^2 / (3 + mu^2 / (5 + ...))).
    long double tail = 0;
    for (int n = 21; n >= 3; n -= 2) tail = mu * mu / (n + tail);
    return {1 / (1 + tail), tail / (1 + tail)};
  });
}

double short_wave(const Strips& strips, double wavenumber) {
  if (wavenumber == 0)
    throw std::invalid_argument("the short-wave limit needs a wavenumber above 0");
  return apparent_conductivity(strips, wavenumber,
                               [](long double mu) { return Response(1 / mu, 1 - 1 / mu); });
}

double wave_bridge(const Strips& strips, double wavenumber, int order) {
  check_range("order", order, 2, 12);
  thread_local std::map<int, Rational<double>> built;
  if (!built.contains(order)) built[order] = response_bridge(order);
  const Rational<double>& y = built[order];
  Rational<double> rest{add<double>(y.denominator, -1, y.numerator), y.denominator};
  rest.numerator[0] = rest.numerator[1] = 0;
  return apparent_conductivity(strips, wavenumber, [&](long double mu) {
    return mu > 1e30L ? Response(1 / mu, 1) : Response(y(mu), rest(mu));
  });
}

Series long_wave_series(const Strips& strips, int order) {
  require_regular(strips, order);
  Series inner(order + 1);
  Series load = inner;
  Series stiffness = inner;
  stiffness[0] = strips.width == 0 ? strips.line_stiffness / strips.period : 0;
  const auto add_layer = [&](double share, double along, double across) {
    if (share == 0) return;
    Series y = rescale(response_series(order + 1), share * share / 4 * along / across);
    load = add<double>(load, share, y);
    stiffness = add<double>(stiffness, share * along, y);
    y[0] = 0;
    inner = add<double>(inner, -share / along, y);
  };
  add_layer(strips.width / strips.period, strips.along, strips.across);
  add_layer(1 - strips.width / strips.period, 1, 1);
  return combine(inner, load, stiffness);
}

Series finite_width_series(const Strips& strips, double wavenumber, int order) {
  check(strips);
  check_range("wavenumber", wavenumber, 0, largest_finite);
  if (order == 0 || strips.width == 0) {
    return {closed_form({0, strips.period, 1, 1, strips.stiffness()}, wavenumber)};
  }
  require_regular(strips, order);
  const std::size_t count = order + 1;
  const double f = strips.width / strips.period;
  const double mu = wavenumber * strips.period / 2;

  // The matrix's f Y is tanh(mu (1 - e f)) / mu; expand it by the addition theorem.
  const Series even = rescale(response_series(order), mu * f * mu * f);
  Series step(count);  // tanh(mu f e) / mu
  for (std::size_t n = 1; n < count; n += 2) step[n] = f * even[n / 2];
  Series constant(count);
  constant[0] = 1;
  const Series matrix =
      divide(add<double>(scale<double>(constant, mu == 0 ? 1 : std::tanh(mu) / mu), -1, step),
             add<double>(constant, -mu * std::tanh(mu), step), count);

  // The fibre has the share e f, the conductivity along / e, and mu^2 proportional to e.
  const Series fibre =
      rescale(response_series(order + 1), mu * f * mu * f * strips.along / strips.across);
  const Series fibre_rest = add<double>(constant, -1, fibre);
  Series inner = add<double>(add<double>(constant, -1, {0, f}), -1, matrix);
  inner = add<double>(inner, 1, multiply<double>({0, 0, f / strips.along}, fibre_rest, count));
  return combine(inner, add<double>(matrix, 1, multiply<double>({0, f}, fibre, count)),
                 add<double>(matrix, f * strips.along, fibre));
}

Series finite_width_series_across(const Strips& strips, int order) {
  check(strips);
  if (order == 0 || strips.width == 0) return {1};
  require_regular(strips, order);
  return divide<double>({1}, {1, strips.width / strips.period * (1 / strips.across - 1)},
                        order + 1);
}

}  // namespace asymptotics
