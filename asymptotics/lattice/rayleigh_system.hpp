#pragma once

#include <cmath>
#include <cstdlib>
#include <map>
#include <memory>
#include <vector>

#include "asymptotics/lattice/lattice_sums.hpp"

namespace asymptotics {

/// A harmonic that a gradient along a cube's edge (or a row of fibres) excites.
struct Mode {
  int degree;  ///< l, odd.
  int order;   ///< m, a multiple of 4; 0 for fibres.
};

/// In rising degree; the first is the dipole.
[[nodiscard]] inline std::vector<Mode> modes_up_to(Lattice lattice, int degree) {
  std::vector<Mode> modes;
  for (int l = 1; l <= degree; l += 2) {
    for (int m = 0; m <= (dimension(lattice) == 3 ? l : 0); m += 4) modes.push_back({l, m});
  }
  return modes;
}

/// The symmetric matrix W of Rayleigh's system for the multipoles x of each inclusion:
///
///   x_i / beta_i - sum_j W_ij t^(l_i + l_j + d - 2) x_j = [i is the dipole],   k = 1 + d c x_0.
///
/// It comes from expanding the neighbours' multipoles about this inclusion (Rayleigh 1892). With
/// the sums S of lattice_sums, n = l + l', and N_lm = sqrt((l - m)! (l + m)!), the translation
/// coefficients between the modes (l, m) and (l', m') are
///
///   spheres:  W = w (T_|m - m'| + T_(m + m')) / (N_lm N_l'm'),   T_m = N_nm S_nm / 2^(n + 1),
///   fibres:   W = (n - 1)! / sqrt(l! (l - 1)! l'! (l' - 1)!) S_n / 2^n,
///
/// where w has a factor 1 / sqrt(2) for each of m and m' that is 0. Between two dipoles W = c_max.
template <typename Real>
class Coupling {
 public:
  /// Serves pairs of modes with l_i + l_j <= degree, up to 8000.
  Coupling(Lattice lattice, int degree)
      : spheres_(dimension(lattice) == 3),
        degree_(degree),
        max_fraction_(precise_max_fraction<Real>(lattice)),
        sums_(lattice_sums<Real>(lattice, degree)) {
    using std::ldexp;
    using std::sqrt;
    // Scaled by 1024^-n, which cancels in binomials and keeps 8000! within long double.
    for (int n = 1; n <= (spheres_ ? 2 * degree : degree); ++n) {
      root_factorial_.push_back(root_factorial_.back() * sqrt(Real(n)) / 32);
    }
    for (const Real& root : root_factorial_) inverse_.push_back(1 / root);
    for (int l = 0; l <= degree; l += 2) {
      for (Real& sum : sums_[l / 2]) sum = ldexp(sum, spheres_ ? -l - 1 : -l);
    }
  }

  /// One that this thread has built before, if its degree suffices.
  [[nodiscard]] static std::shared_ptr<const Coupling> shared(Lattice lattice, int degree) {
    thread_local std::map<Lattice, std::shared_ptr<const Coupling>> built;
    auto& coupling = built[lattice];
    if (!coupling || coupling->degree_ < degree) {
      coupling = std::make_shared<const Coupling>(lattice, degree);
    }
    return coupling;
  }

  [[nodiscard]] const Real& max_fraction() const { return max_fraction_; }

  [[nodiscard]] Real operator()(Mode a, Mode b) const {
    const int degree = a.degree + b.degree;
    if (degree == 2) return max_fraction_;  // Lorentz's local field.
    const std::vector<Real>& sums = sums_[degree / 2];
    const std::vector<Real>& root = root_factorial_;
    if (!spheres_) {
      // (l + l' - 1)! / sqrt(l! (l - 1)! l'! (l' - 1)!)
      return root[degree - 1] * inverse_[a.degree] * inverse_[a.degree - 1] * root[degree - 1] *
             inverse_[b.degree] * inverse_[b.degree - 1] * sums[0];
    }
    const auto translation = [&](int m) {
      return root[degree + m] * root[degree - m] * sums[m / 4];
    };
    const auto norm = [&](Mode mode) {
      return inverse_[mode.degree + mode.order] * inverse_[mode.degree - mode.order];
    };
    // cos(m phi) joins m and -m; a mode with m = 0 has half the weight.
    const Real both = translation(std::abs(a.order - b.order)) + translation(a.order + b.order);
    const Real weighted = a.order > 0 && b.order > 0 ? both
                          : a.order == b.order       ? both / 2
                                                     : both * root_half_;
    return weighted * norm(a) * norm(b);
  }

 private:
  static Real root_half() {
    using std::sqrt;
    return sqrt(Real(0.5));
  }

  bool spheres_;
  int degree_;
  Real max_fraction_;
  Real root_half_ = root_half();
  std::vector<std::vector<Real>> sums_;
  std::vector<Real> root_factorial_{Real(1)};
  std::vector<Real> inverse_;
};

}  // namespace asymptotics
