#include "homogenization/methods/method.hpp"

#include <fmt/core.h>

#include <chrono>
#include <cmath>
#include <stdexcept>
#include <vector>

#include "homogenization/methods/lattice_fem.hpp"

namespace homogenization {
namespace {

Objection always_applies(const Problem& /*problem*/) { return std::nullopt; }

/// Cubic, square and hexagonal symmetry make the tensor isotropic.
void complete_lattice_result(const Problem& problem, Result& result) {
  const int dimension = problem.cell.dimension();
  result.tensor.assign(dimension, std::vector<double>(dimension));
  for (int axis = 0; axis < dimension; ++axis) result.tensor[axis][axis] = result.k;
  if (dimension == 2) {
    // Along the fibres the phases conduct in parallel, and no heat crosses the interface.
    const double c = problem.cell.fraction;
    result.k_axial = problem.matrix + (c == 0 ? 0 : c * (problem.inclusion - problem.matrix));
  }
}

}  // namespace

std::span<const Method> methods() {
  static const std::vector<Method> table{
      {"fem", "finite elements, with bounds on k", always_applies, lattice_fem},
  };
  return table;
}

const Method& chosen_method(const Settings& settings) {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> list;
    for (const Method& method : methods()) list.emplace_back(method.name);
    return list;
  }();
  return methods()[settings.choice("method", names)];
}

Result solve(const Problem& problem, const Method& method) {
  if (const Objection objection = method.objection(problem)) {
    throw InputError(fmt::format("method {} does not apply: {}", method.name, *objection));
  }
  const auto start = std::chrono::steady_clock::now();
  Result result = method.compute(problem);
  if (std::isnan(result.k)) {
    throw std::runtime_error(fmt::format("method {} broke down on this cell", method.name));
  }
  complete_lattice_result(problem, result);
  result.method = method.name;
  result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  return result;
}

}  // namespace homogenization
