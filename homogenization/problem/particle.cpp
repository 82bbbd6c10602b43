#include "homogenization/problem/particle.hpp"

#include <algorithm>
#include <cmath>

namespace homogenization {

Particle Particle::relative_to(double matrix, double radius) const {
  // A quotient of finite, positive inputs must not round to 0 or inf, which mean something else.
  const auto kept_finite = [](double ratio) { return std::clamp(ratio, 1e-300, 1e300); };
  const auto [k, surface] = *this;
  return {k == 0 || std::isinf(k) ? k : kept_finite(k / matrix),
          surface == 0 || radius == 0 ? 0 : kept_finite(surface * (matrix / radius))};
}

Particle resolve_particle(const Settings& settings) {
  return {settings.required_number("inclusion"), settings.required_number("resistance")};
}

std::vector<std::string_view> particle_parameters() { return {"inclusion", "resistance"}; }

Record describe(const Particle& particle) {
  const auto [conductivity, resistance] = particle;
  return {{"inclusion", conductivity}, {"resistance", resistance}};
}

}  // namespace homogenization
