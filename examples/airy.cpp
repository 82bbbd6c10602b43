// y'' = x y with y(0) = 1 and decay. In z = sqrt(x), y exp(2 z^3 / 3) has a series at 0 and falls
// like b z^(-1/2) (1 - 5 / (48 z^3)), which a rational AEF joins.
#include <boost/math/special_functions/airy.hpp>
#include <cmath>
#include <numbers>

#include "asymptotics/summation/matching.hpp"
#include "examples/support/example.hpp"

namespace examples {
namespace {

using namespace asymptotics;
using std::numbers::pi;

std::vector<Comparison> run() {
  const double a = std::cbrt(3) * std::tgamma(2.0 / 3) / std::tgamma(1.0 / 3);
  const double b = std::cbrt(9) * std::tgamma(2.0 / 3) / (2 * std::sqrt(pi));
  const Series at_zero = multiply({1, 0, -a}, exponential(Series{0, 0, 0, 2.0 / 3, 0}), 5);
  const auto aef = rational_aef<double>(at_zero, {.terms = {b, 0, 0, -5 * b / 48}, .power = -0.5});
  Comparison worst{"y, where it is worst", 1, 1, 0.015};
  for (int i = 1; i < 100; ++i) {
    const double z = 0.04 * i;
    const double y = aef(z) * std::exp(-2 * z * z * z / 3);
    const double exact = boost::math::airy_ai(z * z) / boost::math::airy_ai(0.0);
    if (std::abs(y / exact - 1) > std::abs(worst.approximation / worst.reference - 1))
      worst = {worst.what, y, exact, worst.limit};
  }
  return {worst};
}

const Example example(__FILE__, run);

}  // namespace
}  // namespace examples
