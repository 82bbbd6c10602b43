#pragma once

#include <optional>

#include "fem/numerics/conjugate_gradients.hpp"
#include "fem/unstructured/mesh_unknowns.hpp"
#include "fem/unstructured/multigrid_system.hpp"

namespace fem {

/// The cell problem on a mesh, for one set of unknowns. Each rank of the communicator holds its own
/// rows, and works on the elements that touch them.
class MeshProblem final : public QuadraticEnergy {
 public:
  MeshProblem(const Mesh& mesh, const MeshNodes& nodes, const Conductivities& phases, int degree,
              MeshUnknowns unknowns, const Communicator& communicator);

  /// For a mean gradient of 1 along `axis`.
  IterationResult solve(int axis, double tolerance);

  [[nodiscard]] const Vector& fluctuation() const { return w_; }

  /// The energy of the last solution against an earlier one, whose gradient was along `axis`.
  [[nodiscard]] double mutual_energy(int axis, const Vector& earlier) const {
    return flux_[axis] - dot(r_, earlier);
  }

 private:
  struct Element {
    std::size_t block;
    std::size_t index;
    bool is_counted;  // By this rank, of all that touch it.
  };

  double recompute_residual() override;
  Products precondition() override;
  double update_direction(double beta) override;
  void step(double length) override;

  [[nodiscard]] double dot(const Vector& a, const Vector& b) const {
    return communicator_.sum(a.dot(b));
  }
  [[nodiscard]] bool owns(int unknown) const {
    return unknown >= first_ && unknown < first_ + w_.size();
  }
  [[nodiscard]] std::vector<int> unknowns_of(const Element& element) const;
  void assemble(int degree);

  const Mesh& mesh_;
  const MeshNodes& nodes_;
  const Conductivities& phases_;
  MeshUnknowns unknowns_;
  Communicator communicator_;
  double volume_;
  Index first_;
  std::vector<ElementRule> rules_;
  std::vector<Element> elements_;
  std::optional<MultigridSystem> system_;
  int axis_ = 0;
  Vector w_;
  Vector r_;
  Vector p_;
  Vector work_;
  Eigen::Vector3d flux_;
};

}  // namespace fem
