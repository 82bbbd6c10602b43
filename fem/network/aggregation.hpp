#pragma once

#include <vector>

#include "fem/network/network.hpp"

namespace fem {

struct Aggregation {
  std::vector<int> of_node;
  Network coarse;  ///< With each aggregate shorted to one node.
};

/// Joins nodes into connected aggregates of about eight, by three rounds of pairing within each
/// rank (Napov and Notay 2012). Parts with the diagonals d and d' and the link g join only if
///
///   d d' / ((d + d') g) <= `quality`,
///
/// which limits the error that a smoother must remove, at any contrast or anisotropy. Nodes without
/// any link share one aggregate.
[[nodiscard]] Aggregation aggregate(const Network& network, double quality);

}  // namespace fem
