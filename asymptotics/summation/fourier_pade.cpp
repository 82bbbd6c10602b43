#include "asymptotics/summation/fourier_pade.hpp"

#include <cstdlib>
#include <limits>
#include <stdexcept>

#include "asymptotics/summation/null_vector.hpp"
#include "asymptotics/summation/wide.hpp"

namespace asymptotics {

template <typename Real>
FourierPade<Real> fourier_pade(const Coefficients<Real>& harmonics, Parity parity,
                               Degrees degrees) {
  const int m = degrees.numerator;
  const int n = degrees.denominator;
  if (m < 0 || n < 0 || std::ssize(harmonics) <= m + 2 * n) {
    throw std::invalid_argument(
        "the Fourier-Pade approximant [m/n] needs m, n >= 0, and the harmonics up to m + 2n");
  }
  const bool is_odd = parity == Parity::sines;
  const auto two_sided = [&](int k) -> Real {
    return k == 0 ? Real(harmonics[0] * (is_odd ? 0 : 2))
                  : Real(harmonics[std::abs(k)] * (is_odd && k < 0 ? -1 : 1));
  };
  // Harmonic k of cos(j x) f.
  const auto product = [&](int k, int j) -> Real {
    return (two_sided(k - j) + two_sided(k + j)) / (k == 0 ? 4 : 2);
  };
  Rows<Real> rows(n);
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j <= n; ++j) rows[i].push_back(product(m + 1 + i, j));
  }
  FourierPade<Real> f{parity, Coefficients<Real>(m + 1, Real(0)), {Real(1)}};
  if (n > 0) {
    f.denominator =
        null_vector<Real>(rows, std::numeric_limits<Real>::epsilon() * largest(harmonics)).entries;
  }
  for (int k = 0; k <= m; ++k) {
    for (int j = 0; j <= n; ++j) f.numerator[k] += f.denominator[j] * product(k, j);
  }
  return f;
}

template FourierPade<double> fourier_pade(const Coefficients<double>&, Parity, Degrees);
template FourierPade<Wide> fourier_pade(const Coefficients<Wide>&, Parity, Degrees);

}  // namespace asymptotics
