#include "homogenization/problem/problem.hpp"

#include <algorithm>
#include <cmath>

namespace homogenization {
namespace {

/// A quotient of finite, positive inputs must not round to 0 or inf, which mean something else.
double kept_finite(double ratio) { return std::clamp(ratio, 1e-300, 1e300); }

}  // namespace

double Problem::contrast() const {
  return inclusion == 0 || std::isinf(inclusion) ? inclusion : kept_finite(inclusion / matrix);
}

double Problem::relative_resistance() const {
  return resistance == 0 || cell.radius == 0 ? 0 : kept_finite(resistance * (matrix / cell.radius));
}

Problem resolve_problem(const Settings& settings) {
  return {.cell = resolve_lattice(settings),
          .matrix = settings.required_number("matrix"),
          .inclusion = settings.required_number("inclusion"),
          .resistance = settings.required_number("resistance"),
          .tolerance = settings.required_number("tolerance"),
          .order = settings.integer("order"),
          .contact_terms = settings.integer("contact_terms"),
          .title = settings.text("title")};
}

Record describe(const Problem& problem) {
  const LatticeGeometry& cell = problem.cell;
  Record record{{"lattice", name_of(cell.lattice)},
                {"fraction", cell.fraction},
                {"gap", cell.gap},
                {"radius", cell.radius},
                {"period", cell.period},
                {"matrix", problem.matrix},
                {"inclusion", problem.inclusion},
                {"resistance", problem.resistance},
                {"tolerance", problem.tolerance}};
  if (problem.order) record.push_back({"order", *problem.order});
  if (problem.contact_terms) record.push_back({"contact_terms", *problem.contact_terms});
  if (problem.title) record.push_back({"title", *problem.title});
  return record;
}

}  // namespace homogenization
