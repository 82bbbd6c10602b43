#pragma once

#include "asymptotics/particles/particle_basis.hpp"
#include "asymptotics/particles/strip_matrix.hpp"

namespace asymptotics {

/// Rayleigh's (1892) equations (1 / beta + T) x = b, in Galerkin's form on the functions of
/// ParticleBasis, with a load b for each axis. The tensor is 1 + b . x.
struct ParticleSystem {
  StripMatrix matrix;
  Loads loads;
};

/// The particles' radii must be about 1, so that their powers stay within range.
[[nodiscard]] ParticleSystem assemble(const ParticleCell& cell, const Resolution& resolution);

}  // namespace asymptotics
