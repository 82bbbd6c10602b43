#pragma once

#include "fem/numerics/interval.hpp"

namespace fem {

/// Why refinement ended.
enum class Stop {
  converged,
  round_off,   ///< Refining no longer narrows the bounds.
  size_limit,  ///< The next step would take too much time or memory.
  unresolved,  ///< The solution varies on a scale below that of the finest mesh.
};

/// The mesh and elements of one solve.
struct Discretisation {
  int degree = 0;  ///< 0: closed forms sufficed.
  int layers = 0;  ///< Of geometric grading around each singular point.
};

struct Solution {
  Interval k;  ///< Over the matrix's conductivity.
  Stop stop = Stop::converged;
  Discretisation discretisation;
  int unknowns = 0;

  [[nodiscard]] double relative_error() const { return k.relative_error(); }
};

/// @throws std::invalid_argument unless it is positive.
void check_tolerance(double tolerance);

}  // namespace fem
