#pragma once

#include <optional>

#include "fem/sample/descent.hpp"
#include "fem/unstructured/mesh_unknowns.hpp"
#include "fem/unstructured/multigrid_system.hpp"

namespace fem {

/// The cell problem on a mesh, for one set of unknowns. Each member of the team holds its own rows,
/// and works on the elements that touch them.
class MeshDescent final : public Descent {
 public:
  MeshDescent(const Mesh& mesh, const MeshNodes& nodes, const Conductivities& phases, int degree,
              MeshUnknowns unknowns, const Team& team);

  /// For a mean gradient of 1 along `axis`.
  DescentResult solve(int axis, double tolerance);

  [[nodiscard]] const Vector& fluctuation() const { return w_; }

  /// The energy of the last solution against an earlier one, whose gradient was along `axis`.
  [[nodiscard]] double mutual_energy(int axis, const Vector& earlier) const {
    return flux_[axis] - dot(r_, earlier);
  }

 private:
  struct Element {
    std::size_t block;
    std::size_t index;
    bool is_counted;  // By this member, of all that touch it.
  };

  double refresh() override;
  double precondition() override;
  double turn(double beta) override;
  void step(double length) override;

  [[nodiscard]] double dot(const Vector& a, const Vector& b) const { return team_.sum(a.dot(b)); }
  [[nodiscard]] bool owns(int unknown) const {
    return unknown >= first_ && unknown < first_ + w_.size();
  }
  [[nodiscard]] std::vector<int> unknowns_of(const Element& element) const;
  [[nodiscard]] SparseRows assemble() const;

  const Mesh& mesh_;
  const MeshNodes& nodes_;
  const Conductivities& phases_;
  MeshUnknowns unknowns_;
  Team team_;
  double volume_;
  Index first_;
  std::vector<ElementRule> rules_;
  std::vector<Element> elements_;
  std::vector<int> needed_;
  std::optional<MultigridSystem> system_;
  int axis_ = 0;
  Vector w_;
  Vector r_;
  Vector p_;
  Vector work_;
  Eigen::Vector3d flux_;
};

}  // namespace fem
