#pragma once

#include <cmath>

#include "asymptotics/summation/pade.hpp"

namespace asymptotics {

/// A Fourier series in cos(n x), or one in sin(n x). Split a general one into both.
enum class Parity { cosines, sines };

/// P / Q, where Q is a sum of cosines, and P has the series' parity.
template <typename Real>
struct FourierPade {
  Parity parity;
  Coefficients<Real> numerator;
  Coefficients<Real> denominator;

  [[nodiscard]] Real operator()(const Real& x) const {
    using std::cos;
    using std::sin;
    Real p(0);
    Real q(0);
    for (std::size_t n = 0; n < numerator.size(); ++n) {
      p += numerator[n] *
           (parity == Parity::sines ? Real(sin(Real(n) * x)) : Real(cos(Real(n) * x)));
    }
    for (std::size_t n = 0; n < denominator.size(); ++n) q += denominator[n] * cos(Real(n) * x);
    return p / q;
  }
};

/// The approximant for which Q f - P has no harmonic up to m + n. Q is small at the jumps of f,
/// which removes most of Gibbs's overshoot (Andrianov and Topol 2011, eq. 106).
///
/// @throws std::invalid_argument without the harmonics 0 ... m + 2n.
template <typename Real>
[[nodiscard]] FourierPade<Real> fourier_pade(const Coefficients<Real>& harmonics, Parity parity,
                                             Degrees degrees);

}  // namespace asymptotics
