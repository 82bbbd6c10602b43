#include "fem/lattice/contrast_family.hpp"

#include <algorithm>
#include <optional>

#include "fem/lattice/lattice_solver.hpp"
#include "fem/lattice/reduced_basis.hpp"
#include "fem/numerics/family.hpp"

namespace fem {
namespace {

/// Not one that solve_lattice treats by a closed form or a transformation.
bool is_ordinary(const LatticeCell& cell) {
  const bool fibres = wedge_of(cell.lattice).dimension == 2;
  return cell.inclusion >= (fibres && cell.gap < 1e-8 ? 1 : 1e-12) && cell.inclusion <= 1e12 &&
         cell.inclusion != 1 &&
         (cell.resistance == 0 || (cell.resistance > 1e-30 && cell.resistance < 1e30));
}

/// A ReducedBasis as solve_family takes it.
struct WedgeBasis {
  const std::vector<LatticeCell>& members;
  Discretisation mesh;
  WedgeElements elements{};
  ReducedBasis basis{};
  std::optional<WedgeSolution> last{};

  void add(std::size_t member) {
    last.reset();
    basis.add(last.emplace(solve_wedge(members[member], mesh, &elements)));
  }
  [[nodiscard]] Solution solution(std::size_t member) const {
    return {basis.bounds(members[member].inclusion, *last), Stop::converged, mesh, last->unknowns};
  }
};

}  // namespace

void solve_contrasts(const LatticeCell& cell, const std::vector<double>& inclusions,
                     double tolerance,
                     const std::function<void(std::size_t, const Solution&)>& report) {
  // Keller's theorem folds poorly conducting fibres onto good ones, which halves the range.
  const auto is_folded = [&](std::size_t i) {
    return wedge_of(cell.lattice).dimension == 2 && cell.resistance == 0 &&
           inclusions[i] >= 1e-12 && inclusions[i] < 1;
  };
  const auto unfold = [&](std::size_t i, Solution solution) {
    if (is_folded(i)) solution.k = solution.k.reciprocal();
    report(i, solution);
  };

  std::vector<LatticeCell> members(inclusions.size(), cell);
  const auto solve = [&](std::size_t i) { return solve_lattice(members[i], tolerance); };
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < members.size(); ++i) {
    members[i].inclusion = is_folded(i) ? 1 / inclusions[i] : inclusions[i];
    if (is_ordinary(members[i])) {
      open.push_back(i);
    } else {
      unfold(i, solve(i));
    }
  }
  // The best conductor comes first: it needs the finest grading, which the bounds rely on.
  std::ranges::sort(open, std::greater(), [&](std::size_t i) { return members[i].inclusion; });
  const auto make_basis = [&](std::size_t /*member*/, Discretisation mesh) {
    return WedgeBasis{members, mesh};
  };
  solve_family(open, tolerance, solve, make_basis, unfold);
}

}  // namespace fem
