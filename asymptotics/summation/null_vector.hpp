#pragma once

#include <vector>

#include "asymptotics/summation/polynomial.hpp"

namespace asymptotics {

/// A matrix by its rows.
template <typename Real>
using Rows = std::vector<Coefficients<Real>>;

template <typename Real>
struct NullVector {
  int rank;
  Coefficients<Real> entries;
};

/// Of a matrix with at least one row, and more columns than rows, by elimination with complete
/// pivoting. Pivots up to `negligible` count as zero.
template <typename Real>
[[nodiscard]] NullVector<Real> null_vector(const Rows<Real>& rows, const Real& negligible);

}  // namespace asymptotics
