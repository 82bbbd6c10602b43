// y'' - y + 2 y^3 = 0 with y(0) = 1 and decay. In powers of z = C exp(-x), the terms obey
// (n^2 - 1) y_n = -2 (y^3)_n. The Pade approximant of three terms is the soliton itself.
#include <cmath>

#include "asymptotics/summation/pade.hpp"
#include "examples/support/example.hpp"

namespace examples {
namespace {

using namespace asymptotics;

std::vector<Comparison> run() {
  Series y{0, 1};
  for (int n = 2; n <= 3; ++n)
    y.push_back(-2 * multiply(multiply(y, y, n + 1), y, n + 1)[n] / (n * n - 1));
  const Rational<double> f = pade(y, {1, 2});
  // The peak, where p' q = p q', lies at x = 0.
  const auto slope = [&](double z) {
    return f.numerator[1] - f(z) * evaluate(derivative(f.denominator), z);
  };
  const double exact =
      advance([](const State& s) { return s.y - 2 * std::pow(s.y, 3); }, {0, 1, 0}, 2).y;
  return {{"y(2)", f(root(slope, 1, 3) * std::exp(-2)), exact, 1e-10}};
}

const Example example(__FILE__, run);

}  // namespace
}  // namespace examples
