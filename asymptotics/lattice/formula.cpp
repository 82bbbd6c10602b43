#include "asymptotics/lattice/formula.hpp"

#include <cmath>

#include "asymptotics/lattice/lattice_sums.hpp"

namespace asymptotics {

double Formula::operator()(Packing packing) const {
  check(lattice, packing);
  const double z = series_variable(lattice, packing.fraction);
  if (singular.empty()) return regular(z);
  const double gap = packing.gap;
  const double s2 = gap * (2 - gap);
  const double part = dimension(lattice) == 3 ? evaluate(singular, gap) * std::log(gap)
                                              : evaluate(singular, s2) / std::sqrt(s2);
  return regular(z) + part / evaluate(divisor, z);
}

double series_variable(Lattice lattice, double fraction) {
  return dimension(lattice) == 3 ? std::cbrt(fraction) : fraction;
}

Coefficients<double> in_series_variable(Lattice lattice, const Coefficients<long double>& in_x) {
  const auto c_max = precise_max_fraction<long double>(lattice);
  return convert<double>(rescale(in_x, 1 / (dimension(lattice) == 3 ? std::cbrt(c_max) : c_max)));
}

}  // namespace asymptotics
