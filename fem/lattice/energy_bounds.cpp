#include "fem/lattice/energy_bounds.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "fem/lattice/cell_map.hpp"
#include "fem/numerics/tensor_product.hpp"

namespace fem {
namespace {

// The maps are analytic, so the error of a rule with p + 4 points is to the width of the bounds
// as that of degree p + 4 is to degree p: below 1% on these meshes.
constexpr int extra_points = 4;
constexpr double quadrature_margin = 0.05;  // Of the width, on each side.
constexpr double round_off_margin = 2e-14;  // Of k, on each side.

struct Integrals {
  double energy = 0;
  double mismatch = 0;
};

/// One quadrature grid with the tables of both spaces.
struct Rule {
  Rule(const WedgeSolution& solution, const Grid& points)
      : grid(points),
        temperature(solution.temperature_space.tabulate(points)),
        flux(solution.flux_space.tabulate(points)),
        from_gauss(lagrange_table(gauss_rule(solution.degree).points, points.points(0)).value) {}

  Grid grid;
  TemperatureSpace::Tables temperature;
  FluxSpace::Tables flux;
  Matrix from_gauss;  // Interpolates from the nodes of the flux space.
};

Integrals over_cell(const WedgeSolution& solution, const Rule& rule, const MappedGrid& mapped,
                    std::size_t c) {
  const VectorSamples gradient =
      solution.temperature_space.gradient(rule.temperature, mapped, solution.temperature[c]);
  const VectorSamples flux = solution.flux_space.value(rule.flux, mapped, solution.flux[c]);
  Vector weights(gradient.rows());
  for (Index q = 0; q < weights.size(); ++q) {
    weights[q] = mapped[q].weight * std::abs(mapped[q].jacobian.determinant());
  }
  weights *= solution.conductivity(solution.mesh.cells[c]);
  return {weights.dot(gradient.rowwise().squaredNorm()),
          weights.dot((flux - gradient).rowwise().squaredNorm())};
}

Integrals over_interface(const WedgeSolution& solution, const Rule& rule, std::size_t c) {
  const WedgeMesh& mesh = solution.mesh;
  const MappedGrid mapped = map_cell(mesh, mesh.cells[c], rule.grid);
  const Vector jump = solution.temperature_space.value(rule.temperature, solution.jump[c]);
  const Vector flow =
      apply_factors({&rule.from_gauss, mesh.wedge->dimension == 3 ? &rule.from_gauss : nullptr},
                    solution.interface_flow[c]);
  const double resistance = solution.resistance();
  Integrals sum;
  for (Index q = 0; q < jump.size(); ++q) {
    const double stretch = interface_stretch(mapped[q], mesh.wedge->dimension);
    const double weight = mapped[q].weight * stretch / resistance;
    sum.energy += weight * std::pow(jump[q], 2);
    sum.mismatch += weight * std::pow(resistance * flow[q] / stretch - jump[q], 2);
  }
  return sum;
}

}  // namespace

bool resolves_gap(const LatticeCell& problem, int layers) {
  // The thickness gap + angle^2 / 2 vanishes at the complex angle i sqrt(2 gap).
  return core_angle(problem.lattice, layers) <= 3 * std::sqrt(problem.gap);
}

EnergyBounds energy_bounds(const WedgeSolution& solution) {
  const WedgeMesh& mesh = solution.mesh;
  const Grid grid(mesh.wedge->dimension, gauss_rule(solution.degree + extra_points));
  const Rule volume(solution, grid);
  const Rule surface(solution, grid.face(mesh.radial_axis(), 0));
  const bool resolved = resolves_gap(solution.problem, mesh.layers);

  // Congruent cells share their mapped grid, so take them together.
  std::vector<std::vector<std::size_t>> by_shape(mesh.cells.size());
  for (std::size_t c = 0; c < mesh.cells.size(); ++c) by_shape[mesh.cells[c].shape].push_back(c);

  double energy = 0;
  double mismatch = 0;
  double doubt = 0;
  double core_mismatch = 0;
  for (const auto& copies : by_shape) {
    if (copies.empty()) break;
    const WedgeCell& cell = mesh.cells[copies[0]];
    const MappedGrid mapped = map_cell(mesh, cell, grid);
    for (const std::size_t c : copies) {
      const Integrals inside = over_cell(solution, volume, mapped, c);
      const Integrals across =
          solution.jump[c].size() > 0 ? over_interface(solution, surface, c) : Integrals{};
      energy += inside.energy + across.energy;
      mismatch += inside.mismatch + across.mismatch;
      if (!cell.at_contact) continue;
      // Where quadrature cannot see the gap, count the cell's whole energy as uncertain.
      const double unseen = resolved || cell.in_inclusion ? 0 : inside.energy + inside.mismatch;
      doubt += unseen;
      core_mismatch += inside.mismatch + across.mismatch;
    }
  }
  // Rounding a stiffness moves both fields alike, which their mismatch cannot show. This matters
  // only in the necks between nearly touching, poorly conducting fibres.
  const double drift = 2 * std::numeric_limits<double>::epsilon() * solution.stiffest / energy;
  const double margin = doubt + quadrature_margin * mismatch + round_off_margin * energy;
  const double share = (0.5 + quadrature_margin) / energy;
  const double size = mesh.wedge->volume();
  return {{std::max(0.0, energy * (1 - drift * drift) - mismatch - margin) / size,
           (energy + margin) / size},
          share * mismatch,
          share * core_mismatch,
          doubt / energy};
}

}  // namespace fem
