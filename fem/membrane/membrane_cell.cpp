#include "fem/membrane/membrane_cell.hpp"

#include <fmt/core.h>

#include <cmath>
#include <stdexcept>

namespace fem {
namespace {

void require(bool condition, const char* requirement, double value) {
  if (!condition) throw std::invalid_argument(fmt::format("{}; got {}", requirement, value));
}

void check_family(const FibreFamily& family) {
  require(family.period > 0 && std::isfinite(family.period), "period must be positive",
          family.period);
  require(family.width >= 0 && family.width <= family.period, "width must lie in [0, period]",
          family.width);
  require(family.stiffness >= 0, "stiffness must be at least 0", family.stiffness);
}

}  // namespace

void check_cell(const MembraneCell& cell) {
  check_family(cell.fibres);
  if (cell.cross) check_family(*cell.cross);
  for (const double k : {cell.along, cell.across}) {
    require(k >= 0, "conductivity must be at least 0", k);
  }
  if (!cell.stagger) return;
  const auto [length, end_gap, offset] = *cell.stagger;
  if (cell.cross) throw std::invalid_argument("a grid cannot be staggered");
  require(length > 0 && std::isfinite(length), "length must be positive", length);
  require(end_gap >= 0 && std::isfinite(end_gap), "end gap must be at least 0", end_gap);
  require(offset >= 0 && offset <= 1, "offset must lie in [0, 1]", offset);
  require(end_gap == 0 || cell.fibres.width < cell.fibres.period,
          "the width of staggered fibres must be below the period", cell.fibres.width);
}

}  // namespace fem
