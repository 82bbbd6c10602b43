// x'' + x^(1 + 2 delta) = 0 with x(0) = 1, at delta = 1. The secular term vanishes if
// omega^2 = 1 + a delta, with a the mean of 2 cos^2 ln cos^2.
#include <cmath>
#include <numbers>

#include "asymptotics/summation/series.hpp"
#include "examples/support/example.hpp"

namespace examples {
namespace {

using namespace asymptotics;
using std::numbers::pi;

std::vector<Comparison> run() {
  const double a =
      4 / pi *
      integral([](double t) { return 2 * std::pow(std::cos(t), 2) * std::log(std::cos(t)); }, 0,
               pi / 2);
  const Series period = scale(power(Series{1, a}, -0.5), 2 * pi);
  const double exact = 4 * next_zero([](const State& s) { return -std::pow(s.y, 3); }, {0, 1, 0}).t;
  return {{"period, first order in delta", evaluate(period, 1.0), exact, 0.011}};
}

const Example example(__FILE__, run);

}  // namespace
}  // namespace examples
