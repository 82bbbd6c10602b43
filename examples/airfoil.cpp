// The speed on a thin ellipse of thickness e is (1 + e) / sqrt(1 + e^2 w), where
// w = x^2 / (1 - x^2). Its series in e blows up at the nose, x = 1; the Pade approximant vanishes
// there, as it should.
#include <cmath>

#include "asymptotics/summation/pade.hpp"
#include "examples/support/example.hpp"

namespace examples {
namespace {

using namespace asymptotics;

std::vector<Comparison> run() {
  const double e = 0.5;
  const double w = 0.81 / 0.19;
  const Series speed{1, 1, -w / 2, -w / 2};
  const double exact = (1 + e) / std::sqrt(1 + e * e * w);
  return {{"x = 0.9, e = 0.5, series", evaluate(speed, e), exact, 0.33},
          {"the same, [1/2]", pade(speed, {1, 2})(e), exact, 0.07}};
}

const Example example(__FILE__, run);

}  // namespace
}  // namespace examples
