#include "fem/lattice/contrast_family.hpp"

#include <algorithm>

#include "fem/lattice/lattice_solver.hpp"
#include "fem/lattice/reduced_basis.hpp"

namespace fem {
namespace {

using Report = std::function<void(std::size_t, const Solution&)>;

class Family {
 public:
  Family(const LatticeCell& cell, const std::vector<double>& inclusions, double tolerance,
         const Report& report)
      : cell_(cell), inclusions_(inclusions), tolerance_(tolerance), report_(report) {}

  void run() {
    for (std::size_t i = 0; i < inclusions_.size(); ++i) {
      if (is_ordinary(member(i))) {
        open_.push_back(i);
      } else {
        report_(i, solve_lattice(member(i), tolerance_));
      }
    }
    // The best conductor comes first: it needs the finest grading, which the bounds rely on.
    std::ranges::sort(open_, std::greater(), [&](std::size_t i) { return inclusions_[i]; });
    for (int meshes = 0; !open_.empty(); ++meshes) {
      const std::size_t hardest = open_.front();
      const Solution single = solve_lattice(member(hardest), tolerance_);
      finish_first(single);
      if (meshes >= max_meshes || open_.size() < 3 || single.stop != Stop::converged ||
          single.discretisation.degree == 0) {
        continue;
      }
      // Leave the combinations some room below the tolerance.
      const int extra = single.k.relative_error() > 0.8 * tolerance_ ? 1 : 0;
      mesh_ = {std::max(mesh_.degree, single.discretisation.degree + extra),
               std::max(mesh_.layers, single.discretisation.layers)};
      try {
        use_mesh(hardest);
      } catch (const IllConditioned&) {
        meshes = max_meshes;
      }
    }
  }

 private:
  static constexpr int max_meshes = 4;
  static constexpr int max_basis = 24;

  [[nodiscard]] LatticeCell member(std::size_t i) const {
    LatticeCell cell = cell_;
    cell.inclusion = inclusions_[i];
    return cell;
  }

  /// Not one that solve_lattice treats by a closed form or a transformation.
  [[nodiscard]] static bool is_ordinary(const LatticeCell& cell) {
    const bool fibres = wedge_of(cell.lattice).dimension == 2;
    return cell.inclusion >= (fibres && cell.gap < 1e-8 ? 1 : 1e-12) && cell.inclusion <= 1e12 &&
           cell.inclusion != 1 &&
           (cell.resistance == 0 || (cell.resistance > 1e-30 && cell.resistance < 1e30));
  }

  void finish_first(const Solution& solution) {
    report_(open_.front(), solution);
    open_.erase(open_.begin());
  }

  /// Adds the worst member to the basis, until none is left or this mesh is too coarse for it.
  /// That member is then first in open_.
  void use_mesh(std::size_t first) {
    WedgeElements elements;
    ReducedBasis basis;
    for (std::size_t next = first; basis.size() < max_basis; next = open_.front()) {
      const WedgeSolution solution = solve_wedge(member(next), mesh_, &elements);
      basis.add(solution);
      std::vector<std::pair<double, std::size_t>> errors;
      for (const std::size_t i : open_) {
        const Interval k = basis.bounds(inclusions_[i], solution);
        if (k.relative_error() <= tolerance_) {
          report_(i, {k, Stop::converged, mesh_, solution.unknowns});
        } else {
          errors.emplace_back(1 - k.lower / k.upper, i);
        }
      }
      std::ranges::sort(errors, std::greater());
      open_.clear();
      for (const auto& entry : errors) open_.push_back(entry.second);
      if (open_.empty()) return;
      if (const auto stuck = std::ranges::find(open_, next); stuck != open_.end()) {
        std::iter_swap(open_.begin(), stuck);
        return;
      }
    }
  }

  LatticeCell cell_;
  const std::vector<double>& inclusions_;
  double tolerance_;
  const Report& report_;
  std::vector<std::size_t> open_;
  Discretisation mesh_;
};

}  // namespace

void solve_contrasts(const LatticeCell& cell, const std::vector<double>& inclusions,
                     double tolerance, const Report& report) {
  Family(cell, inclusions, tolerance, report).run();
}

}  // namespace fem
