#include "fem/lattice/reduced_basis.hpp"

#include <Eigen/QR>
#include <cmath>
#include <limits>

namespace fem {
namespace {

/// Ignores directions so weak that their weights would magnify round-off.
Vector least_squares(Matrix columns, const Vector& target) {
  if (columns.cols() == 0) return {};
  const Vector scale = columns.colwise().norm().cwiseMax(1e-150).cwiseInverse();
  columns *= scale.asDiagonal();
  Eigen::CompleteOrthogonalDecomposition<Matrix> qr;
  qr.setThreshold(1e-7);
  return scale.cwiseProduct(qr.compute(columns).solve(target));
}

}  // namespace

void ReducedBasis::Region::add(Vector samples) {
  const Index n = r.cols();
  r.conservativeResizeLike(Matrix::Zero(n + 1, n + 1));
  for (int pass = 0; pass < 2; ++pass) {
    for (Index i = 0; i < n; ++i) {
      const double part = q[i].dot(samples);
      r(i, n) += part;
      samples -= part * q[i];
    }
  }
  r(n, n) = samples.norm();
  q.push_back(samples.normalized());
}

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
  ++size_;
}

Interval ReducedBasis::bounds(double inclusion, const WedgeSolution& any) const {
  const Index rows = Index{2} * size_;
  Matrix gradients(3 * rows, size_);
  Matrix fluxes(3 * rows, size_);
  for (int region = 0; region < 3; ++region) {
    const double root = region == inclusion_region ? std::sqrt(inclusion) : 1;
    for (Index j = 0; j < size_; ++j) {
      gradients.col(j).segment(region * rows, rows) = regions_[region].r.col(2 * j) * root;
      fluxes.col(j).segment(region * rows, rows) = regions_[region].r.col(2 * j + 1) / root;
    }
  }
  // The temperatures' weights add up to 1. Start from the one of least energy.
  Index best = 0;
  gradients.colwise().squaredNorm().minCoeff(&best);
  const Vector base = gradients.col(best);
  const Vector steps = least_squares(gradients.colwise() - base, -base);
  const Vector gradient = base + (gradients.colwise() - base) * steps;
  const Vector weights = least_squares(fluxes, gradient);
  const Vector difference = fluxes * weights - gradient;

  const double noise = 20 * std::numeric_limits<double>::epsilon() *
                       (gradients.colwise().norm().dot(steps.cwiseAbs()) +
                        fluxes.colwise().norm().dot(weights.cwiseAbs()));
  const double doubt = gradient.tail(rows).squaredNorm() + difference.tail(rows).squaredNorm() +
                       noise * gradient.norm();
  return bounds_from({gradient.squaredNorm(), difference.squaredNorm(), 0, doubt}, any).k;
}

}  // namespace fem
