#pragma once

#include <memory>
#include <vector>

#include "fem/numerics/matrix.hpp"
#include "fem/sample/team.hpp"

namespace fem {

/// A member's rows of a sparse matrix, with ascending columns in each.
struct SparseRows {
  std::vector<std::vector<int>> columns;
  std::vector<std::vector<double>> values;
};

/// A symmetric positive definite matrix spread over a team, with Trilinos's algebraic multigrid.
/// Vectors hold a member's own rows, as Team::share_start deals them. All members call together.
class MultigridSystem {
 public:
  /// `needed` lists the unknowns, own or not, that gather() returns.
  MultigridSystem(const Team& team, int size, SparseRows rows, const std::vector<int>& needed,
                  int degree);
  ~MultigridSystem();

  [[nodiscard]] Vector multiply(const Vector& x) const;
  [[nodiscard]] Vector precondition(const Vector& x) const;
  [[nodiscard]] Vector gather(const Vector& x) const;

 private:
  struct Trilinos;
  std::unique_ptr<Trilinos> trilinos_;
};

}  // namespace fem
