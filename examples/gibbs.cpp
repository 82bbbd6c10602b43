// The highest value of the Fourier series of sign x, with ten terms that are not zero.
#include <cmath>
#include <numbers>

#include "asymptotics/summation/fourier_pade.hpp"
#include "examples/support/example.hpp"

namespace examples {
namespace {

using namespace asymptotics;
using std::numbers::pi;

std::vector<Comparison> run() {
  Series sines(21);
  for (int n = 1; n < 21; n += 2) sines[n] = 4 / (pi * n);
  const FourierPade<double> approximant = fourier_pade(sines, Parity::sines, {7, 6});
  const FourierPade<double> sum{Parity::sines, sines, {1}};
  double plain = 0;
  double summed = 0;
  for (int i = 1; i < 5000; ++i) {
    const double x = i * 1e-4;
    plain = std::max(plain, sum(x));
    summed = std::max(summed, approximant(x));
  }
  return {{"peak, partial sum", plain, 1, 0.18}, {"peak, Fourier-Pade", summed, 1, 0.03}};
}

const Example example(__FILE__, run);

}  // namespace
}  // namespace examples
