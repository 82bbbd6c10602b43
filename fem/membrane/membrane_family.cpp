#include "fem/membrane/membrane_family.hpp"

#include <algorithm>
#include <cmath>

#include "fem/membrane/sheet_basis.hpp"
#include "fem/numerics/family.hpp"

namespace fem {
namespace {

/// Decades from the matrix's conductivity.
double contrast_of(const MembraneCell& cell) {
  return std::max(std::abs(std::log10(cell.along)), std::abs(std::log10(cell.across)));
}

/// Every conductance is finite and positive, and a graded mesh is needed.
bool is_ordinary(const MembraneCell& cell) {
  const bool has_lines = cell.fibres.width == 0 || (cell.cross && cell.cross->width == 0);
  return (cell.cross || cell.stagger) && !has_lines && contrast_of(cell) > 0 &&
         contrast_of(cell) <= 12;
}

/// The bases of the temperature and of the stream function, as solve_family takes them.
class MembraneBasis {
 public:
  /// `sheet` is that of `first`, on `mesh`.
  MembraneBasis(const std::vector<MembraneCell>& members, const MembraneCell& first,
                const Sheet& sheet, Discretisation mesh, double share)
      : members_(members),
        first_(first),
        mesh_(mesh),
        temperature_(sheet, mesh.degree, share),
        stream_(sheet.dual(), mesh.degree, share) {}

  void add(std::size_t member) {
    temperature_.add(ratios(members_[member], first_));
    stream_.add(ratios(first_, members_[member]));
  }

  [[nodiscard]] MembraneSolution solution(std::size_t member) const {
    const MembraneCell& cell = members_[member];
    MembraneSolution result = sheet_bounds(cell, temperature_.energies(ratios(cell, first_)),
                                           stream_.energies(ratios(first_, cell)));
    result.discretisation = mesh_;
    result.unknowns = temperature_.node_count() + stream_.node_count();
    return result;
  }

 private:
  static MaterialFactors ratios(const MembraneCell& a, const MembraneCell& b) {
    return {1, a.along / b.along, a.across / b.across};
  }

  const std::vector<MembraneCell>& members_;
  MembraneCell first_;
  Discretisation mesh_;
  SheetBasis temperature_;
  SheetBasis stream_;
};

}  // namespace

void solve_membranes(const std::vector<MembraneCell>& cells, double tolerance,
                     const std::function<void(std::size_t, const MembraneSolution&)>& report) {
  const auto solve = [&](std::size_t i) { return solve_membrane(cells[i], tolerance); };
  std::vector<std::size_t> open;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    check_cell(cells[i]);
    if (is_ordinary(cells[i])) {
      open.push_back(i);
    } else {
      report(i, solve(i));
    }
  }
  std::ranges::stable_sort(open, std::greater(),
                           [&](std::size_t i) { return contrast_of(cells[i]); });
  const auto make_basis = [&](std::size_t i, Discretisation mesh) {
    return MembraneBasis(cells, cells[i], make_sheet(cells[i], mesh.layers), mesh,
                         sliver_share(cells[i], tolerance));
  };
  solve_family(open, tolerance, solve, make_basis, report);
}

}  // namespace fem
