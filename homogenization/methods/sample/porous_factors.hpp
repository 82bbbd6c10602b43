#pragma once

#include "homogenization/methods/sample/sample_result.hpp"

namespace homogenization {

/// For a sample in which one isotropic material conducts, with the conductivity k_0 and the volume
/// fraction phi, and the rest does not:
///
///   formation factor F = k_0 / k,   tortuosity factor tau = phi F,
///
/// from k and along each axis, with their bounds. Nothing for any other sample.
[[nodiscard]] Record porous_factors(const OpenSample& open);

}  // namespace homogenization
