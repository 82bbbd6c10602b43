#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>
#include <vector>

#include "fem/numerics/solution.hpp"
#include "fem/numerics/static_condensation.hpp"

namespace fem {

namespace detail {

/// Adds the worst open member to the basis, until none is left or the mesh is too coarse for it.
/// That member is then first in `open`.
template <typename Basis, typename Report>
void grow_basis(Basis basis, std::size_t next, double tolerance, std::vector<std::size_t>& open,
                const Report& report) {
  constexpr int max_size = 24;
  for (int size = 0; size < max_size; ++size, next = open.front()) {
    basis.add(next);
    std::vector<std::pair<double, std::size_t>> errors;
    for (const std::size_t member : open) {
      const auto solution = basis.solution(member);
      if (solution.relative_error() <= tolerance) {
        report(member, solution);
      } else {
        errors.emplace_back(std::min(HUGE_VAL, solution.relative_error()), member);  // Never NaN.
      }
    }
    std::ranges::sort(errors, std::greater());
    open.clear();
    for (const auto& entry : errors) open.push_back(entry.second);
    if (open.empty()) return;
    if (const auto stuck = std::ranges::find(open, next); stuck != open.end()) {
      std::iter_swap(open.begin(), stuck);
      return;
    }
  }
}

}  // namespace detail

/// Solves cells that differ only in their materials, most of them as combinations of a few.
///
/// `open` lists the members, the hardest first. `solve(member)` treats one alone, and so shows
/// what mesh is needed. `make_basis(member, discretisation)` gives an empty basis on that member's
/// mesh, with add(member) and solution(member). Each member is reported once, as soon as it is
/// known.
template <typename Solve, typename MakeBasis, typename Report>
void solve_family(std::vector<std::size_t> open, double tolerance, const Solve& solve,
                  const MakeBasis& make_basis, const Report& report) {
  constexpr int max_meshes = 4;
  Discretisation mesh;
  for (int meshes = 0; !open.empty(); ++meshes) {
    const std::size_t hardest = open.front();
    open.erase(open.begin());
    const auto single = solve(hardest);
    report(hardest, single);
    const auto [degree, layers] = single.discretisation;
    if (meshes >= max_meshes || open.size() < 3 || single.stop != Stop::converged || degree <= 1)
      continue;

    // Leave the combinations some room below the tolerance.
    const int extra = single.relative_error() > 0.8 * tolerance ? 1 : 0;
    mesh = {std::max(mesh.degree, degree + extra), std::max(mesh.layers, layers)};
    try {
      detail::grow_basis(make_basis(hardest, mesh), hardest, tolerance, open, report);
    } catch (const IllConditioned&) {
      meshes = max_meshes;
    }
  }
}

}  // namespace fem
