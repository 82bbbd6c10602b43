#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "fem/numerics/matrix.hpp"
#include "fem/sample/communicator.hpp"

namespace fem {

/// One rank's part of a network of conductances. Ranks form a ring, and only neighbours are joined.
/// Two nodes may be joined more than once. Functions on it are called by all ranks together, and
/// their vectors may be longer than the number of nodes.
struct Network {
  struct Link {
    int node;
    float conductance;
  };
  struct Crossing {
    int node;
    int remote;  ///< On the other rank.
    float conductance;
  };

  std::vector<Link> links;               ///< Of each node in turn, to earlier nodes.
  std::vector<std::uint32_t> starts{0};  ///< Where each node's links begin, and the last ones end.
  std::vector<Link> grounds;             ///< To the potential 0.
  std::vector<Crossing> upwards;         ///< To the next rank.
  std::vector<Crossing> downwards;       ///< The previous rank's, seen from here; see connect().
  Communicator communicator;

  [[nodiscard]] int size() const { return static_cast<int>(starts.size()) - 1; }
  [[nodiscard]] std::span<const Link> links_of(int node) const {
    return {links.data() + starts[node], links.data() + starts[node + 1]};
  }

  /// Ends the links of one node.
  void close_node() { starts.push_back(static_cast<std::uint32_t>(links.size())); }
  /// Fills `downwards`; call it last.
  void connect();

  /// The sum of the conductances at each node.
  [[nodiscard]] Vector diagonal() const;
  /// The currents that leave the nodes at the potentials `x`, formed from differences.
  void multiply(const Vector& x, Vector& currents) const;

  /// Calls visit(crossing, value) for each crossing, with `value_of` its remote node.
  template <typename ValueOf, typename Visit>
  void across_ranks(const ValueOf& value_of, const Visit& visit) const {
    for (const int step : {1, -1}) {
      const auto& sending = step == 1 ? upwards : downwards;
      const auto& receiving = step == 1 ? downwards : upwards;
      Vector sent(std::ssize(sending));
      for (Index c = 0; c < sent.size(); ++c) sent[c] = value_of(sending[c].node);
      Vector received(std::ssize(receiving));
      communicator.pass({sent.data(), sending.size()}, {received.data(), receiving.size()}, step);
      for (Index c = 0; c < received.size(); ++c) visit(receiving[c], received[c]);
    }
  }
};

}  // namespace fem
