#include "asymptotics/lattice/contact_law.hpp"

#include <array>
#include <boost/math/special_functions/digamma.hpp>
#include <cmath>
#include <numbers>
#include <stdexcept>

namespace asymptotics {
namespace {

/// ln(width) + psi(offset + 1 / (conductivity width)), which has a limit at width 0.
double saturated_log(double width, double conductivity, double offset) {
  const double nu = 1 / (conductivity * width);
  return nu > 1e17 ? -std::log(conductivity) : std::log(width) + boost::math::digamma(offset + nu);
}

}  // namespace

ContactConstants contact_constants(Lattice lattice) {
  constexpr std::array m2{0.67022947, 2.37767660, 7.06253883, 1.88254240, 6.05721656};
  const double m1 = max_fraction(lattice) * neighbour_count(lattice) / (dimension(lattice) - 1);
  return {m1, m2.at(static_cast<std::size_t>(lattice))};
}

Formula contact_formula(Lattice lattice) {
  const auto [m1, m2] = contact_constants(lattice);
  if (dimension(lattice) == 3) return {lattice, {{-m2}}, {-m1}};
  return {lattice, {{-m2}}, {m1, -m1 / 3}};
}

double path_factor(Lattice lattice) {
  return lattice == Lattice::hexagonal ? std::numbers::sqrt3 : 1;
}

double contact_law(Lattice lattice, double gap, double conductivity) {
  const Packing packing = from_gap(lattice, gap);
  const bool fibres = dimension(lattice) == 2;
  if (fibres && conductivity >= 0 && conductivity < 1) {
    return 1 / contact_law(lattice, gap, 1 / std::abs(conductivity));
  }
  if (!(conductivity > 1)) {
    throw std::invalid_argument("the contact law needs a conductivity above the matrix's");
  }
  if (std::isinf(conductivity)) return contact_formula(lattice)(packing);

  const auto [m1, m2] = contact_constants(lattice);
  if (fibres) {
    const double s = std::sqrt(gap * (2 - gap));
    const double inside =
        std::log(path_factor(lattice)) - std::numbers::egamma - saturated_log(s, conductivity, 1);
    return m1 / (s + 2 * inside / conductivity) - m2 - m1 * s / 3;
  }
  const double log_width =
      saturated_log(std::sqrt(2 * gap), conductivity, 0.5) - boost::math::digamma(0.5);
  return -m1 * (2 * log_width - std::numbers::ln2) - m2;
}

}  // namespace asymptotics
