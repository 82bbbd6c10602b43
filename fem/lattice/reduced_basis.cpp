#include "fem/lattice/reduced_basis.hpp"

#include <cmath>

namespace fem {

void ReducedBasis::add(const WedgeSolution& solution) {
  const bool resolved = resolves_gap(solution.problem, solution.mesh.layers);
  std::array<std::array<std::vector<double>, 2>, 3> samples;
  visit_samples(solution, [&](const WedgeCell& cell, bool on_interface, const Vector& gradient,
                              const Vector& flux) {
    const bool unseen = !resolved && cell.is_matrix_core() && !on_interface;
    auto& [gradients, fluxes] =
        samples[cell.in_inclusion ? inclusion_region : (unseen ? unresolved_core : matrix)];
    gradients.insert(gradients.end(), gradient.begin(), gradient.end());
    for (const double value : flux) fluxes.push_back(solution.conductivity(cell) * value);
  });
  for (std::size_t region = 0; region < samples.size(); ++region) {
    for (const auto& field : samples[region])
      regions_[region].add(Vector::Map(field.data(), std::ssize(field)));
  }
}

Interval ReducedBasis::bounds(double inclusion, const WedgeSolution& any) const {
  const Index rows = regions_[matrix].r.rows();
  const Index size = rows / 2;
  Matrix gradients(3 * rows, size);
  Matrix fluxes(3 * rows, size);
  for (int region = 0; region < 3; ++region) {
    const double root = region == inclusion_region ? std::sqrt(inclusion) : 1;
    for (Index j = 0; j < size; ++j) {
      gradients.col(j).segment(region * rows, rows) = regions_[region].r.col(2 * j) * root;
      fluxes.col(j).segment(region * rows, rows) = regions_[region].r.col(2 * j + 1) / root;
    }
  }
  const auto [gradient, gradient_noise] = least_mean(gradients);
  const auto [flux, flux_noise] = nearest_combination(fluxes, gradient);
  const Vector difference = flux - gradient;
  const double doubt = gradient.tail(rows).squaredNorm() + difference.tail(rows).squaredNorm() +
                       (gradient_noise + flux_noise) * gradient.norm();
  return bounds_from({gradient.squaredNorm(), difference.squaredNorm(), 0, doubt}, any).k;
}

}  // namespace fem
