#include "homogenization/methods/requirements.hpp"

#include <fmt/core.h>

#include <cmath>

namespace homogenization {

Objection spheres(const Problem& problem) {
  if (problem.lattice().dimension() == 3) return std::nullopt;
  return "it is for spheres, not fibres";
}

Objection perfect_interface(const Problem& problem) {
  if (problem.resistance == 0) return std::nullopt;
  return fmt::format("it cannot include the interface resistance {}", problem.resistance);
}

Objection perfect_conductors(const Problem& problem) {
  if (std::isinf(problem.inclusion)) return perfect_interface(problem);
  return fmt::format("it is for perfect conductors (inclusion inf), not {}", problem.inclusion);
}

Objection high_contrast(const Problem& problem) {
  const bool fibres = problem.lattice().dimension() == 2;
  if (problem.contrast() > 1 || (fibres && problem.contrast() < 1)) return std::nullopt;
  return fibres ? "it needs an inclusion that differs from the matrix"
                : "it needs an inclusion that conducts better than the matrix";
}

}  // namespace homogenization
