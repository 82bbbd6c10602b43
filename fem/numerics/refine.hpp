#pragma once

#include <optional>

#include "fem/numerics/solution.hpp"
#include "fem/numerics/static_condensation.hpp"

namespace fem {

/// The loop of every solver that chooses its own mesh. `improve(best)` solves on the current mesh
/// and updates the best solution. Until that meets the tolerance, `advance(best)` moves on to a
/// finer mesh, or returns why it cannot.
template <typename Result, typename Improve, typename Advance>
[[nodiscard]] Result refine(Result best, double tolerance, const Improve& improve,
                            const Advance& advance) {
  std::optional<Stop> stop;
  try {
    while (!stop) {
      improve(best);
      stop = best.relative_error() <= tolerance ? std::optional(Stop::converged) : advance(best);
    }
  } catch (const IllConditioned&) {
    stop = Stop::round_off;
  }
  best.stop = *stop;
  return best;
}

}  // namespace fem
