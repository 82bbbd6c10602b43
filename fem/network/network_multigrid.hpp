#pragma once

#include <optional>
#include <vector>

#include "fem/network/direct_network.hpp"
#include "fem/network/network.hpp"

namespace fem {

/// Aggregation multigrid for a network: a W-cycle with one Gauss-Seidel sweep each way.
///
/// Trilinos's multigrid needs several hundred bytes an unknown; this needs about 50, and its
/// aggregates also serve to balance a flux exactly (see Routing).
class NetworkMultigrid {
 public:
  struct Level {
    Network network;
    Vector inverse_diagonal{};     ///< 0 at a node without links.
    std::vector<int> aggregate{};  ///< Of each node, on the next level.
    bool is_visited_twice = false;
  };

  explicit NetworkMultigrid(Network network);

  /// From the finest to the coarsest, which has only its network.
  [[nodiscard]] const std::vector<Level>& levels() const { return levels_; }
  [[nodiscard]] const DirectNetwork& coarsest() const { return *coarsest_; }

  /// A symmetric, positive approximation to the potentials that drive `currents`. It is 0 at nodes
  /// without links.
  void precondition(const Vector& currents, Vector& x) const { cycle(0, currents, x); }

 private:
  void cycle(std::size_t depth, const Vector& currents, Vector& x) const;
  [[nodiscard]] Vector coarse_correction(std::size_t depth, const Vector& currents) const;

  std::vector<Level> levels_;
  std::optional<DirectNetwork> coarsest_;
};

}  // namespace fem
