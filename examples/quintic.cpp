// x^5 + x = 1, with a parameter put in four places. In the first three it is easy to write the
// parameter as a series in x, and reversion does the rest.
#include <cmath>

#include "asymptotics/summation/pade.hpp"
#include "asymptotics/summation/series.hpp"
#include "examples/support/example.hpp"

namespace examples {
namespace {

using namespace asymptotics;

std::vector<Comparison> run() {
  const double exact = root([](double x) { return std::pow(x, 5) + x - 1; }, 0, 1);

  // e x^5 + x = 1, and x^5 + e x = 1, with x = 1 + y.
  const Series weak = revert(multiply({0, -1}, binomial_series(1.0, -5.0, 7), 7));
  const Series strong =
      revert(add(binomial_series(1.0, -1.0, 7), -1.0, binomial_series(1.0, 4.0, 7)));

  // x^(1 + delta) + x = 1, with x = 1/2 + y: 1 + delta = ln(1 - x) / ln x.
  const auto log_of = [](double slope) {
    return logarithm(scale(binomial_series(slope, 1.0, 13), 0.5));
  };
  const Series small = revert(add(divide(log_of(-2), log_of(2), 13), -1.0, {1}));

  // x^n + x = 1 for large n.
  const double n = 5;
  return {{"weak coupling, [3/3]", 1 + pade(weak, {3, 3}, 0.0)(1.0), exact, 0.012},
          {"strong coupling, through e^6", 1 + evaluate(strong, 1.0), exact, 8e-4},
          {"small delta, [3/3]", 0.5 + pade(small, {3, 3}, 0.0)(4.0), exact, 6e-4},
          {"small delta, [6/6]", 0.5 + pade(small, {6, 6}, 0.0)(4.0), exact, 2e-6},
          {"large delta, second order", std::pow((std::log(n) - std::log(std::log(n))) / n, 1 / n),
           exact, 0.016}};
}

const Example example(__FILE__, run);

}  // namespace
}  // namespace examples
