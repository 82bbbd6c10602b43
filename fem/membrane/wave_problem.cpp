#include "fem/membrane/wave_problem.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "fem/numerics/enclosure.hpp"
#include "fem/numerics/refine.hpp"

namespace fem {
namespace {

long double within_range(double value) { return std::clamp<long double>(value, 1e-1500L, 1e1500L); }

WaveProblem::Layer make_layer(double width, double along, double across, double q, int degree) {
  const long double mu = q * (width / 2.0L) * std::sqrt(within_range(along) / within_range(across));
  return {width / 2, within_range(along), within_range(across), {mu, degree}};
}

const FibreFamily& checked_strips(const MembraneCell& cell, double wavenumber) {
  check_cell(cell);
  if (cell.cross || cell.stagger || !(wavenumber >= 0) || std::isinf(wavenumber)) {
    throw std::invalid_argument("a wave needs strips, and a finite wavenumber of at least 0");
  }
  return cell.fibres;
}

}  // namespace

WaveProblem::WaveProblem(const MembraneCell& cell, double wavenumber, int degree)
    : fibres_(checked_strips(cell, wavenumber)),
      layers_{make_layer(fibres_.width, cell.along, cell.across, wavenumber, degree),
              make_layer(fibres_.period - fibres_.width, 1, 1, wavenumber, degree)} {}

// 1 / K is the largest, over V, of the sum of f ((1 - <phi>) / k_xx + <phi> (2 V - k_xx V^2)),
// with f each layer's share of the period. No term cancels.
WaveProblem::Condensed WaveProblem::condensed(bool upper) const {
  long double inner = 0;
  long double load = 0;
  long double stiffness = fibres_.width == 0 ? within_range(fibres_.stiffness) / fibres_.period : 0;
  for (const Layer& layer : layers_) {
    const long double share = 2.0L * layer.half_width / fibres_.period;
    const auto [of_phi, of_rest] = upper ? layer.solution.upper() : layer.solution.lower();
    inner += share * of_rest / layer.along;
    load += share * of_phi;
    stiffness += share * of_phi * layer.along;
  }
  return {1 / (inner + load * load / stiffness), load / stiffness};
}

Interval WaveProblem::k() const {
  constexpr double round_off = 1e-14;
  return enclosure(static_cast<double>(condensed(false).k), static_cast<double>(condensed(true).k),
                   round_off);
}

Solution solve_wave(const MembraneCell& cell, double wavenumber, double tolerance) {
  constexpr int max_degree = 12;
  check_tolerance(tolerance);
  int degree = 4;
  const auto improve = [&](Solution& best) {
    const WaveProblem problem(cell, wavenumber, degree);
    const auto& [fibre, matrix] = problem.layers();
    const auto layers = std::max(fibre.solution.mesh().size(), matrix.solution.mesh().size()) - 2;
    best = {problem.k(),
            Stop::converged,
            {degree, static_cast<int>(layers)},
            fibre.solution.unknowns() + matrix.solution.unknowns()};
  };
  return refine(Solution(), tolerance, improve, [&](const Solution& /*best*/) {
    degree += 2;
    return degree > max_degree ? std::optional(Stop::round_off) : std::nullopt;
  });
}

}  // namespace fem
