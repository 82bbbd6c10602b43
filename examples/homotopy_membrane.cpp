// A square membrane on a cubic foundation, whose modes (m, m) of odd m resonate with the first.
// With A_1 = 1, their amplitudes and the frequency shift W = omega_0 omega_1 obey
//
//   2 W m^2 A_m = sum A_i A_j A_k I^3,   I = (2 / pi) int sin(i x) sin(j x) sin(k x) sin(m x) dx.
//
// The homotopy puts mu before every term with a mode above m, which leaves a triangular system.
#include <cmath>

#include "examples/support/example.hpp"

namespace examples {
namespace {

double overlap(int i, int j, int k, int m) {
  double sum = 0;
  for (int signs = 0; signs < 8; ++signs) {
    const int a = signs % 2 * 2 - 1;
    const int b = signs / 2 % 2 * 2 - 1;
    const int c = signs / 4 * 2 - 1;
    if (a * i + b * j + c * k + m == 0) sum += a * b * c / 4.0;
  }
  return sum;
}

/// The right-hand side for the mode 2m + 1.
double force(const Series& a, int m) {
  double sum = 0;
  for (int i = 0; i < std::ssize(a); ++i) {
    for (int j = 0; j < std::ssize(a); ++j) {
      for (int k = 0; k < std::ssize(a); ++k) {
        sum +=
            a[i] * a[j] * a[k] * std::pow(overlap(2 * i + 1, 2 * j + 1, 2 * k + 1, 2 * m + 1), 3);
      }
    }
  }
  return sum;
}

std::vector<Comparison> run() {
  Series a{1};
  const double first = force(a, 0) / 2;
  for (int m = 1; m < 3; ++m) {
    a.push_back(0);
    a[m] = root(
        [&](double x) { return a[m] = x, force(a, m) - 2 * first * std::pow(2 * m + 1, 2) * x; },
        -0.1, 0.1);
  }
  const Series triangular = a;

  // The reference solves the whole system for six modes, by iteration.
  a.resize(6);
  for (int sweep = 0; sweep < 50; ++sweep) {
    for (int m = 1; m < 6; ++m) a[m] = force(a, m) / (force(a, 0) * std::pow(2 * m + 1, 2));
  }
  return {{"W, first order in mu", force(triangular, 0) / 2, force(a, 0) / 2, 1e-6},
          {"A_33, triangular", triangular[1], a[1], 1e-3}};
}

const Example example(__FILE__, run);

}  // namespace
}  // namespace examples
