#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "asymptotics/summation/polynomial.hpp"

namespace asymptotics {

/// A series in x / unit whose first and last terms are of size 1.
template <typename Real>
struct Balanced {
  Balanced(const Coefficients<Real>& given, std::size_t count, Real noise)
      : series(given.begin(),
               given.begin() + static_cast<std::ptrdiff_t>(std::min(count, given.size()))),
        tolerance(std::move(noise)) {
    using std::abs;
    using std::pow;
    const auto is_set = [](const Real& term) { return term != 0; };
    const auto first = std::find_if(series.begin(), series.end(), is_set);
    if (first == series.end()) return;
    size = abs(*first);
    // Of the last three, since one may be a zero, or noise in place of one.
    Real growth(0);
    for (auto term = series.end() - 1; term > first && (series.end() - term <= 3 || growth == 0);
         --term) {
      growth = std::max<Real>(growth, pow(abs(*term) / size, 1 / Real(term - first)));
    }
    if (growth > 0) unit = 1 / growth;
    size *= pow(unit, static_cast<int>(first - series.begin()));
    series = scale<Real>(rescale(series, unit), 1 / size);
    tolerance /= largest(series);
  }

  Coefficients<Real> series;
  Real tolerance;
  Real unit{1};
  Real size{1};
};

}  // namespace asymptotics
