#include "asymptotics/lattice/concentration_series.hpp"

#include <algorithm>
#include <vector>

#include "asymptotics/lattice/rayleigh_system.hpp"
#include "asymptotics/summation/wide.hpp"

namespace asymptotics {
namespace {

/// The dipole's series through t^last.
template <typename Real>
Coefficients<Real> dipole_series(const Coupling<Real>& coupling, Lattice lattice,
                                 const Inclusion& inclusion, int last) {
  const int d = dimension(lattice);
  const std::vector<Mode> modes = modes_up_to(lattice, std::max(1, last / 2 - 1));
  // The power of t that a step between two modes costs, and that one to or from the dipole does.
  const auto step = [&](std::size_t i, std::size_t j) {
    return modes[i].degree + modes[j].degree + d - 2;
  };
  const auto distance = [&](std::size_t i) { return i == 0 ? 0 : step(i, 0); };

  // Only pairs on a path from the dipole and back within t^last matter.
  std::vector<std::vector<Real>> rows(modes.size());
  std::vector<Real> beta;
  for (std::size_t i = 0; i < modes.size(); ++i) {
    beta.push_back(polarisability<Real>(inclusion, d, modes[i].degree));
    for (std::size_t j = 0; j < modes.size() && distance(i) + step(i, j) + distance(j) <= last;
         ++j) {
      rows[i].push_back(coupling(modes[i], modes[j]));
    }
  }

  std::vector<Coefficients<Real>> x(modes.size(), Coefficients<Real>(last + 1, Real(0)));
  x[0][0] = beta[0];
  for (int n = 1; n <= last; ++n) {
    for (std::size_t i = 0; i < modes.size() && n + distance(i) <= last; ++i) {
      Real field(0);
      for (std::size_t j = 0; j < rows[i].size() && distance(j) + step(i, j) <= n; ++j) {
        field += rows[i][j] * x[j][n - step(i, j)];
      }
      x[i][n] = beta[i] * field;
    }
  }
  return x[0];
}

}  // namespace

template <typename Real>
Coefficients<Real> concentration_series(Lattice lattice, const Inclusion& inclusion, int order) {
  check(inclusion);
  check_order(order, 0, max_series_order);
  const int d = dimension(lattice);
  const int stride = d == 3 ? 1 : 2;  // x = t^stride.
  const int last = std::max(0, stride * order - d);
  const auto coupling = Coupling<Real>::shared(lattice, std::max(2, last / 2));
  const Coefficients<Real> dipole = dipole_series(*coupling, lattice, inclusion, last);

  Coefficients<Real> series(order + 1, Real(0));
  series[0] = 1;
  for (int n = d / stride; n <= order; ++n) {
    series[n] = d * coupling->max_fraction() * dipole[stride * n - d];
  }
  return series;
}

template Coefficients<long double> concentration_series(Lattice, const Inclusion&, int);
template Coefficients<Wide> concentration_series(Lattice, const Inclusion&, int);

}  // namespace asymptotics
