#pragma once

#include "homogenization/methods/method.hpp"

// What methods need of a problem.
namespace homogenization {

[[nodiscard]] Objection spheres(const Problem& problem);
[[nodiscard]] Objection perfect_interface(const Problem& problem);
[[nodiscard]] Objection perfect_conductors(const Problem& problem);

/// Spheres that conduct better than the matrix, or fibres that differ from it.
[[nodiscard]] Objection high_contrast(const Problem& problem);

}  // namespace homogenization
