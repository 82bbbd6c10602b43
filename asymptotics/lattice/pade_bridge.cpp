#include "asymptotics/lattice/pade_bridge.hpp"

#include <cmath>
#include <functional>
#include <stdexcept>

#include "asymptotics/lattice/singular_part.hpp"
#include "asymptotics/summation/pade.hpp"
#include "asymptotics/summation/real_roots.hpp"
#include "asymptotics/summation/wide.hpp"

namespace asymptotics {
namespace {

constexpr double series_noise = 1e-48;

/// Whether rounding the coefficients, and Horner's rule, leave 9 digits all over [0, 1].
bool survives_rounding(const Rational<Wide>& exact) {
  constexpr int samples = 50;
  const Rational<long double> f{convert<long double>(exact.numerator),
                                convert<long double>(exact.denominator)};
  Rational<long double> sizes = f;
  for (long double& term : sizes.numerator) term = std::abs(term);
  for (long double& term : sizes.denominator) term = std::abs(term);
  for (int i = 1; i <= samples; ++i) {
    const long double x = static_cast<long double>(i) / samples;
    const long double scale = std::max(1.0L, std::abs(f(x)));
    const long double spread =
        evaluate(sizes.numerator, x) / scale + evaluate(sizes.denominator, x);
    if (!(2e-16L * spread < 1e-9L * std::abs(evaluate(f.denominator, x)))) return false;
  }
  return true;
}

/// The first sound approximant from `order` down. Order 0 is a polynomial, and always is.
PadeBridge first_sound(Lattice lattice, int order,
                       const std::function<std::optional<Rational<Wide>>(int)>& approximant) {
  std::optional<double> spurious_pole;
  for (int tried = order;; --tried) {
    const auto f = approximant(tried);
    if (!f) continue;
    const auto pole = first_root_in_unit_interval(f->denominator);
    if (pole && tried == order) {
      spurious_pole = max_fraction(lattice) * std::pow(*pole, dimension(lattice) == 3 ? 3 : 1);
    }
    if (tried > 0 && (pole || !survives_rounding(*f))) continue;
    const Rational<double> in_z{in_series_variable(lattice, convert<long double>(f->numerator)),
                                in_series_variable(lattice, convert<long double>(f->denominator))};
    return {{lattice, in_z}, tried, spurious_pole};
  }
}

}  // namespace

PadeBridge pade_bridge(Lattice lattice, const Inclusion& inclusion, int order) {
  check_order(order, 0, max_pade_order);
  const auto series = concentration_series<Wide>(lattice, inclusion, order);
  return first_sound(lattice, order, [&](int n) {
    return pade<Wide>(series, {n - n / 2, n / 2}, series_noise);
  });
}

PadeBridge two_point_pade_bridge(Lattice lattice, int order) {
  check_order(order, 0, max_pade_order);
  const auto series = regular_series<Wide>(lattice, order);
  const Coefficients<Wide> at_contact{-contact_constants(lattice).m2};
  PadeBridge bridge = first_sound(lattice, order, [&](int n) -> std::optional<Rational<Wide>> {
    try {
      return two_point_pade<Wide>({series.begin(), series.begin() + n + 1}, at_contact, Wide(1),
                                  {n / 2 + 1, n - n / 2}, series_noise);
    } catch (const std::invalid_argument&) {
      return std::nullopt;  // No approximant of this order exists.
    }
  });
  bridge.formula.singular = singular_factor(lattice);
  return bridge;
}

}  // namespace asymptotics
