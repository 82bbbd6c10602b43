// x' = a x + e x^2 with x(0) = 1 blows up at t = ln(1 + a / e) / a. Two terms of its series in e
// show nothing of that, but their Pade approximant is exact.
#include <cmath>

#include "asymptotics/summation/pade.hpp"
#include "examples/support/example.hpp"

namespace examples {
namespace {

using namespace asymptotics;

std::vector<Comparison> run() {
  const double a = 0.1;
  const double e = 0.01;
  const double t = 23;  // Of 23.98.
  const double growth = std::exp(a * t);
  const Series x{growth, growth * (growth - 1) / a};
  const double exact =
      advance([&](const State& s) { return a * s.slope + e * s.slope * s.slope; }, {0, 0, 1}, t)
          .slope;
  return {{"x(23), [0/1]", pade(x, {0, 1})(e), exact, 1e-9}};
}

const Example example(__FILE__, run);

}  // namespace
}  // namespace examples
