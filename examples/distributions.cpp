// exp(-x / e) for x > 0 is the series of (-1)^n e^(n + 1) times the n-th derivative of delta(x).
// Its Laplace transform is a power series, whose Pade approximant inverts to a smooth function.
#include <cmath>

#include "asymptotics/summation/laplace.hpp"
#include "examples/support/example.hpp"

namespace examples {
namespace {

using namespace asymptotics;

std::vector<Comparison> run() {
  const double e = 0.1;
  const Series transform{e, -e * e, e * e * e};
  return {{"at x = 3e", invert_laplace(pade(transform, {1, 1}), 3 * e), std::exp(-3), 1e-12}};
}

const Example example(__FILE__, run);

}  // namespace
}  // namespace examples
