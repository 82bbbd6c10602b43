#include "homogenization/methods/comparison.hpp"

#include <cmath>
#include <stdexcept>
#include <utility>

namespace homogenization {

double relative_difference(double value, double reference) {
  if (value == reference) return 0;
  return std::isinf(reference) ? -1 : (value - reference) / reference;
}

Comparison compare_methods(const Problem& problem) {
  Comparison comparison{{{solve(problem, methods(problem.kind()).front()), 0}}, {}};
  const double reference = comparison.rows[0].result.k;
  for (const Method& method : methods(problem.kind()).subspan(1)) {
    if (const Objection objection = method.objection(problem)) {
      comparison.skipped.push_back({std::string(method.name), *objection});
      continue;
    }
    try {
      Result result = solve(problem, method);
      const double difference = relative_difference(result.k, reference);
      comparison.rows.push_back({std::move(result), difference});
    } catch (const std::runtime_error& error) {
      comparison.skipped.push_back({std::string(method.name), error.what()});
    }
  }
  return comparison;
}

}  // namespace homogenization
