#include "homogenization/problem/lattice_composite.hpp"

#include <algorithm>
#include <cmath>

namespace homogenization {
namespace {

/// A quotient of finite, positive inputs must not round to 0 or inf, which mean something else.
double kept_finite(double ratio) { return std::clamp(ratio, 1e-300, 1e300); }

}  // namespace

LatticeComposite resolve_composite(const Settings& settings) {
  const LatticeGeometry geometry = resolve_lattice(settings);
  const double matrix = settings.required_number("matrix");
  const double inclusion = settings.required_number("inclusion");
  const double resistance = settings.required_number("resistance");
  return {geometry, inclusion, resistance,
          inclusion == 0 || std::isinf(inclusion) ? inclusion : kept_finite(inclusion / matrix),
          resistance == 0 || geometry.radius == 0
              ? 0
              : kept_finite(resistance * (matrix / geometry.radius))};
}

std::vector<std::string_view> lattice_parameters() {
  return {"lattice", "fraction", "gap", "radius", "period", "matrix", "inclusion", "resistance"};
}

Record describe(const LatticeComposite& cell, double matrix) {
  return {{"lattice", name_of(cell.lattice)},
          {"fraction", cell.fraction},
          {"gap", cell.gap},
          {"radius", cell.radius},
          {"period", cell.period},
          {"matrix", matrix},
          {"inclusion", cell.inclusion},
          {"resistance", cell.resistance}};
}

}  // namespace homogenization
