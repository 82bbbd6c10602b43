#pragma once

#include <functional>

#include "fem/numerics/conjugate_gradients.hpp"
#include "fem/numerics/matrix.hpp"
#include "fem/sample/communicator.hpp"

namespace fem {

/// A quadratic energy whose unknowns are spread over the ranks. A vector holds the `own` values,
/// and may go on with copies of other ranks' values, which the operators fill as they need them.
struct SpreadEnergy {
  Communicator communicator;
  Index own;
  /// Sets the residual, and returns the energy of all ranks.
  std::function<double(Vector& w, Vector& residual)> residual;
  std::function<void(Vector& x, Vector& product)> multiply;
  std::function<void(const Vector& residual, Vector& z)> precondition;

  [[nodiscard]] double dot(const Vector& a, const Vector& b) const {
    return communicator.sum(a.head(own).dot(b.head(own)));
  }

  /// Improves `w` by conjugate gradients. The last call of `residual` is for the final w, and `r`
  /// keeps what it gave.
  IterationResult minimise(Vector& w, Vector& r, const IterationLimits& limits) const;
};

}  // namespace fem
