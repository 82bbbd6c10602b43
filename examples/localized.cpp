// u'' + u' / r - u + u^3 = 0 has a solution without zeros that decays. Its height A is found by
// asking the diagonal Pade approximant of its series in r^2 to vanish at infinity.
#include <cmath>

#include "asymptotics/summation/pade.hpp"
#include "examples/support/example.hpp"

namespace examples {
namespace {

using namespace asymptotics;

double at_infinity(double height, int degree) {
  Series u{height};
  for (int n = 1; n <= 2 * degree; ++n)
    u.push_back((u.back() - multiply(multiply(u, u, n), u, n).back()) / (4 * n * n));
  const Rational<double> f = pade(u, {degree, degree}, 0.0);
  return f.numerator.back() / f.denominator.back();
}

std::vector<Comparison> run() {
  const Acceleration equation = [](const State& s) {
    return s.y - std::pow(s.y, 3) - s.slope / s.t;
  };
  const double exact = root(
      [&](double a) {
        return advance(equation, {1e-8, a, 0}, 9).y;
      },
      2.2060, 2.2064);
  const auto height = [](int n) {
    return root([&](double a) { return at_infinity(a, n); }, 2.19, 2.22);
  };
  return {{"A from [2/2]", height(2), exact, 4e-4}, {"A from [4/4]", height(4), exact, 3e-3}};
}

const Example example(__FILE__, run);

}  // namespace
}  // namespace examples
