#include "asymptotics/summation/hermite_pade.hpp"

#include <cmath>
#include <stdexcept>
#include <string>

#include "asymptotics/summation/balanced.hpp"
#include "asymptotics/summation/null_vector.hpp"
#include "asymptotics/summation/wide.hpp"

namespace asymptotics {

template <typename Real>
AlgebraicFunction<Real> hermite_pade(const Coefficients<Real>& series, int branches, int degree,
                                     const Real& tolerance) {
  using std::abs;
  const int count = (branches + 1) * (degree + 1) - 1;
  if (branches < 1 || degree < 0 || std::ssize(series) < count) {
    throw std::invalid_argument("this Hermite-Pade approximant needs " + std::to_string(count) +
                                " coefficients; got " + std::to_string(series.size()));
  }
  const Balanced<Real> balanced(series, count, tolerance);
  Rows<Real> rows(count, Coefficients<Real>(count + 1, Real(0)));
  Coefficients<Real> power{Real(1)};
  for (int j = 0; j <= branches; ++j, power = multiply(power, balanced.series, count)) {
    for (int i = 0; i <= degree; ++i) {
      for (int n = 0; n < std::ssize(power) && n + i < count; ++n)
        rows[n + i][j * (degree + 1) + i] = power[n];
    }
  }
  const NullVector<Real> null = null_vector<Real>(rows, tolerance);
  if (null.rank < count && degree > 0) return hermite_pade(series, branches, degree - 1, tolerance);

  AlgebraicFunction<Real> f;
  Real factor = 1 / largest(null.entries);
  for (int j = 0; j <= branches; ++j, factor /= balanced.size) {
    Coefficients<Real> p(null.entries.begin() + j * (degree + 1),
                         null.entries.begin() + (j + 1) * (degree + 1));
    for (Real& term : p)
      term = abs(term) <= 100 * tolerance * largest(null.entries) ? Real(0) : term;
    while (p.size() > 1 && p.back() == 0) p.pop_back();
    f.polynomials.push_back(scale(rescale<Real>(p, 1 / balanced.unit), factor));
  }
  return f;
}

template AlgebraicFunction<double> hermite_pade(const Coefficients<double>&, int, int,
                                                const double&);
template AlgebraicFunction<Wide> hermite_pade(const Coefficients<Wide>&, int, int, const Wide&);

}  // namespace asymptotics
