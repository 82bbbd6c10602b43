// A chain of unit masses and springs has omega = 2 sin(k / 2). The series of omega^2 in k^2 starts
// with the wave equation; its approximant [1/1] is the quasi-continuum (1 - d^2 / 12) u_tt = u_xx.
#include <cmath>
#include <numbers>

#include "asymptotics/summation/pade.hpp"
#include "examples/support/example.hpp"

namespace examples {
namespace {

using namespace asymptotics;
using std::numbers::pi;

std::vector<Comparison> run() {
  const Series squared{0, 1, -1.0 / 12};
  const double k = pi / 2;  // Four masses to a wavelength.
  const double exact = 2 * std::sin(k / 2);
  return {{"omega, wave equation", k, exact, 0.12},
          {"omega, quasi-continuum", std::sqrt(pade(squared, {1, 1})(k * k)), exact, 0.012}};
}

const Example example(__FILE__, run);

}  // namespace
}  // namespace examples
