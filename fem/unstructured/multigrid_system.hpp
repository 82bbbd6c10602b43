#pragma once

#include <memory>
#include <vector>

#include "fem/numerics/matrix.hpp"
#include "fem/sample/communicator.hpp"

namespace fem {

/// A symmetric positive definite matrix spread over the ranks, assembled by deal.II, with
/// Trilinos's algebraic multigrid. Vectors hold a rank's own rows, as Communicator::share_start
/// deals them. All ranks call together.
class MultigridSystem {
 public:
  /// `elements` lists the unknowns of each element that touches an own row; negative ones are 0.
  MultigridSystem(const Communicator& communicator, int size,
                  const std::vector<std::vector<int>>& elements);
  ~MultigridSystem();

  /// Adds the own rows of an element's symmetric matrix.
  void add(const std::vector<int>& unknowns, const Matrix& stiffness);
  /// Call after the last add().
  void set_up_multigrid(bool has_high_degree);

  [[nodiscard]] Vector multiply(const Vector& x) const;
  [[nodiscard]] Vector precondition(const Vector& x) const;

 private:
  struct Trilinos;
  std::unique_ptr<Trilinos> trilinos_;
};

}  // namespace fem
