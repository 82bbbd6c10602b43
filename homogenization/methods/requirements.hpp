#pragma once

#include "homogenization/methods/method.hpp"

// What methods need of a problem.
namespace homogenization {

[[nodiscard]] Objection spheres(const Problem& problem);
[[nodiscard]] Objection perfect_conductors(const Problem& problem);

/// Spheres that conduct better than the matrix, or fibres that differ from it.
[[nodiscard]] Objection high_contrast(const Problem& problem);

[[nodiscard]] Objection strips(const Problem& problem);
[[nodiscard]] Objection grid(const Problem& problem);
[[nodiscard]] Objection staggered(const Problem& problem);
[[nodiscard]] Objection endless_fibres(const Problem& problem);
[[nodiscard]] Objection wave(const Problem& problem);
[[nodiscard]] Objection positive_wavenumber(const Problem& problem);

/// Neither 0 nor inf, where series are singular.
[[nodiscard]] Objection regular_fibres(const Problem& problem);
[[nodiscard]] Objection conducting_fibres(const Problem& problem);

[[nodiscard]] Objection isotropic_phases(const Problem& problem);
[[nodiscard]] Objection periodic(const Problem& problem);

}  // namespace homogenization
