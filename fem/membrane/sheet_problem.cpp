#include "fem/membrane/sheet_problem.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <numeric>
#include <unsupported/Eigen/KroneckerProduct>
#include <utility>

#include "fem/numerics/conjugate_gradients.hpp"

namespace fem {
namespace {

/// Conductances of 0 and inf add no energy; the second is a constraint.
bool has_energy(double conductance) { return conductance > 0 && std::isfinite(conductance); }

double strength(const Sheet::Rectangle& rectangle) {
  const double product = rectangle.conductance[0] * rectangle.conductance[1];
  return std::isnan(product) ? 1 : product;
}

}  // namespace

SheetProblem::SheetProblem(Sheet sheet, int degree)
    : sheet_(std::move(sheet)),
      points_(lobatto_rule(degree + 1).points),
      nodes_(number_sheet(sheet_, points_)) {
  const LineRule gauss = gauss_rule(degree + 1);
  const LineTable table = lagrange_table(points_, gauss.points);
  const Vector roots = gauss.weights.cwiseSqrt();
  weighted_ = {roots.asDiagonal() * table.value, roots.asDiagonal() * table.derivative};
  const Matrix mass = weighted_.value.transpose().lazyProduct(weighted_.value);
  const Matrix stiff = weighted_.derivative.transpose().lazyProduct(weighted_.derivative);
  stiffness_ = {Eigen::kroneckerProduct(mass, stiff), Eigen::kroneckerProduct(stiff, mass)};
}

std::optional<Constraints> SheetProblem::conditions(int axis) const {
  const auto side = static_cast<int>(points_.size());
  Constraints values(nodes_.count);
  Constraints connected(nodes_.count);
  for (std::size_t r = 0; r < sheet_.rectangles.size(); ++r) {
    const auto& nodes = nodes_.rectangles[r].nodes;
    for (int direction = 0; direction < 2; ++direction) {
      const double conductance = sheet_.rectangles[r].conductance[direction];
      for (int n = 0; n < side * side && conductance > 0; ++n) {
        const auto& first = nodes[direction == 0 ? n - n % side : n % side];
        connected.join(nodes[n].number, first.number, 0);
        if (std::isfinite(conductance)) continue;
        const double rise = (first.translation - nodes[n].translation)[axis];
        if (!values.join(nodes[n].number, first.number, rise)) return std::nullopt;
      }
    }
  }
  // Each connected piece needs one fixed temperature. Fixing it in the best conductor keeps that
  // from floating on a weak one, which round-off would spoil.
  std::vector<std::size_t> order(sheet_.rectangles.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::size_t r) { return strength(sheet_.rectangles[r]); });
  for (const std::size_t r : order) {
    for (const auto& node : nodes_.rectangles[r].nodes) {
      if (connected.is_fixed(node.number)) continue;
      connected.fix(node.number, 0);
      values.fix(node.number, -node.translation[axis]);
    }
  }
  return values;
}

Matrix SheetProblem::seam_stiffness(std::size_t r) const {
  const RectangleNodes& nodes = nodes_.rectangles[r];
  const auto [along_x, along_y] = sheet_.rectangles[r].conductance;
  Matrix stiffness = along_x * stiffness_[0] + along_y * stiffness_[1];
  const Index side = points_.size();
  stiffness.middleCols(nodes.seam_row * side, side) *= nodes.from_seam;
  stiffness.transposeInPlace();
  stiffness.middleCols(nodes.seam_row * side, side) *= nodes.from_seam;
  return stiffness;
}

SheetProblem::Unknowns SheetProblem::unknowns_for(int axis, Constraints& values,
                                                  EnergyForm& form) const {
  Unknowns nodal(sheet_.rectangles.size());
  for (std::size_t r = 0; r < nodal.size(); ++r) {
    for (const auto& node : nodes_.rectangles[r].nodes) {
      nodal[r].push_back(values.value(node.number, form));
      nodal[r].back().offset += node.translation[axis];
    }
  }
  return nodal;
}

Multifrontal SheetProblem::factorise(const Unknowns& nodal, EnergyForm& form) const {
  std::deque<Matrix> seam_matrices;
  for (std::size_t r = 0; r < nodal.size(); ++r) {
    if (nodes_.rectangles[r].seam_row >= 0) {
      form.add_element({&seam_matrices.emplace_back(seam_stiffness(r)), 1, nodal[r]});
      continue;
    }
    for (int direction = 0; direction < 2; ++direction) {
      const double conductance = sheet_.rectangles[r].conductance[direction];
      if (has_energy(conductance))
        form.add_element({&stiffness_[direction], conductance, nodal[r]});
    }
  }
  return shifted_factors(form);
}

Matrix SheetProblem::slopes(Matrix values, int direction) const {
  if (direction == 1) values.transposeInPlace();
  values.rowwise() -= values.row(0).eval();
  return weighted_.derivative * values * weighted_.value.transpose();
}

SheetProblem::Temperature SheetProblem::temperature(const Unknowns& nodal,
                                                    const Vector& unknowns) const {
  Temperature result;
  for (std::size_t r = 0; r < nodal.size(); ++r) {
    Matrix& u =
        result.emplace_back(evaluate(nodal[r], unknowns).reshaped(points_.size(), points_.size()));
    const RectangleNodes& nodes = nodes_.rectangles[r];
    if (nodes.seam_row >= 0) u.col(nodes.seam_row) = nodes.from_seam * u.col(nodes.seam_row);
  }
  return result;
}

Vector SheetProblem::residual(const Unknowns& nodal, const Vector& unknowns) const {
  const Temperature u = temperature(nodal, unknowns);
  Vector load = Vector::Zero(unknowns.size());
  for (std::size_t r = 0; r < nodal.size(); ++r) {
    Matrix forces = Matrix::Zero(points_.size(), points_.size());
    for (int direction = 0; direction < 2; ++direction) {
      const double conductance = sheet_.rectangles[r].conductance[direction];
      if (!has_energy(conductance)) continue;
      Matrix part = weighted_.derivative.transpose() * slopes(u[r], direction) * weighted_.value;
      if (direction == 1) part.transposeInPlace();
      forces -= conductance * part;
    }
    const RectangleNodes& nodes = nodes_.rectangles[r];
    if (nodes.seam_row >= 0) {
      forces.col(nodes.seam_row) = nodes.from_seam.transpose() * forces.col(nodes.seam_row);
    }
    distribute(nodal[r], forces.reshaped(), load);
  }
  return load;
}

/// Slender rectangles spoil the factors, but not a residual formed from differences. So the factors
/// only precondition conjugate gradients, which mostly take one step after the direct solution.
class SheetProblem::Iteration final : public QuadraticEnergy {
 public:
  Iteration(const SheetProblem& problem, const Unknowns& nodal, const Multifrontal& factors,
            int unknown_count)
      : problem_(problem),
        nodal_(nodal),
        unloaded_(nodal),
        factors_(factors),
        p_(Vector::Zero(unknown_count)),
        w_(factors.solve(problem.residual(nodal, p_))) {
    for (auto& nodes : unloaded_) {
      for (NodeValue& node : nodes) node.offset = 0;
    }
  }

  Temperature solve() {
    (void)conjugate_gradients(*this,
                              {.tolerance = 1e-13, .least_eigenvalue = 1e-3, .max_iterations = 80});
    return problem_.temperature(nodal_, w_);
  }

 private:
  double recompute_residual() override {
    last_r_ = r_ = problem_.residual(nodal_, w_);
    const Temperature u = problem_.temperature(nodal_, w_);
    return problem_.energy(u, u) * problem_.sheet_.period(0) * problem_.sheet_.period(1);
  }
  Products precondition() override {
    z_ = factors_.solve(r_);
    return {z_.dot(r_), z_.dot(last_r_)};
  }
  double update_direction(double beta) override {
    p_ = z_ + beta * p_;
    return -problem_.residual(unloaded_, p_).dot(p_);
  }
  void step(double length) override {
    w_ += length * p_;
    last_r_ = std::exchange(r_, problem_.residual(nodal_, w_));
  }

  const SheetProblem& problem_;
  const Unknowns& nodal_;
  Unknowns unloaded_;
  const Multifrontal& factors_;
  Vector p_;
  Vector w_;
  Vector r_;
  Vector last_r_;
  Vector z_;
};

std::array<std::optional<SheetProblem::Temperature>, 2> SheetProblem::solve() const {
  std::array<std::optional<Temperature>, 2> solutions;
  std::optional<Multifrontal> factors;  // The two loads differ only in their offsets.
  for (int axis = 0; axis < 2; ++axis) {
    std::optional<Constraints> values = conditions(axis);
    if (!values) continue;
    EnergyForm form;
    const Unknowns nodal = unknowns_for(axis, *values, form);
    if (!factors) factors = factorise(nodal, form);
    solutions[axis] = Iteration(*this, nodal, *factors, form.unknown_count()).solve();
  }
  return solutions;
}

double SheetProblem::energy(const Temperature& u, const Temperature& v) const {
  long double sum = 0;
  for (std::size_t r = 0; r < u.size(); ++r) {
    for (int direction = 0; direction < 2; ++direction) {
      const double conductance = sheet_.rectangles[r].conductance[direction];
      if (!has_energy(conductance)) continue;
      sum += conductance * slopes(u[r], direction).cwiseProduct(slopes(v[r], direction)).sum();
    }
  }
  return static_cast<double>(sum / sheet_.period(0) / sheet_.period(1));
}

}  // namespace fem
