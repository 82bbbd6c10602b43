#include "fem/network/routing.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace fem {
namespace {

/// Turns the sources of a small connected network into potentials, with 0 at node 0. `g` holds the
/// conductances below its diagonal. Nodes go by star-mesh steps, in which nothing cancels.
void solve_small_network(Matrix& g, Vector& values, int count) {
  for (int k = count - 1; k > 0; --k) {
    const double total = g(k, k) = g.row(k).head(k).sum();
    for (int i = 0; i < k; ++i) {
      if (g(k, i) == 0) continue;
      const double share = g(k, i) / total;
      values[i] += share * values[k];
      for (int j = 0; j < i; ++j) g(i, j) += share * g(k, j);
    }
  }
  values[0] = 0;
  for (int k = 1; k < count; ++k) {
    for (int i = 0; i < k; ++i) values[k] += g(k, i) * values[i];
    values[k] /= g(k, k);
  }
}

}  // namespace

Routing::Routing(const NetworkMultigrid& multigrid, Vector sources) : levels_(multigrid.levels()) {
  potentials_.push_back(std::move(sources));
  for (std::size_t depth = 0; depth + 1 < levels_.size(); ++depth) {
    Vector sums = Vector::Zero(levels_[depth + 1].network.size());
    for (int i = 0; i < levels_[depth].network.size(); ++i)
      sums[levels_[depth].aggregate[i]] += potentials_[depth][i];
    potentials_.push_back(std::move(sums));
  }
  potentials_.back() = multigrid.coarsest().solve(potentials_.back());
  for (std::size_t depth = levels_.size() - 1; depth-- > 0;) {
    subtract_coarse_currents(depth);
    solve_within_aggregates(depth);
  }
}

void Routing::subtract_coarse_currents(std::size_t depth) {
  const Network& network = levels_[depth].network;
  const std::vector<int>& aggregate = levels_[depth].aggregate;
  Vector& sources = potentials_[depth];
  for (int i = 0; i < network.size(); ++i) {
    for (const auto& [j, conductance] : network.links_of(i)) {
      if (aggregate[i] == aggregate[j]) continue;
      const double current = conductance * drop(aggregate[i], aggregate[j], depth + 1);
      sources[i] -= current;
      sources[j] += current;
    }
  }
  for (const auto& [i, conductance] : network.grounds)
    sources[i] -= conductance * potential(i, depth);
  network.across_ranks([&](int i) { return potential(i, depth); },
                       [&](const Network::Crossing& crossing, double remote) {
                         sources[crossing.node] -=
                             crossing.conductance * (potential(crossing.node, depth) - remote);
                       });
}

void Routing::solve_within_aggregates(std::size_t depth) {
  constexpr int largest = 64;  // Three rounds of four.
  const auto& [network, inverse_diagonal, aggregate, is_visited_twice] = levels_[depth];
  // Each aggregate's nodes, as a chain in ascending order.
  std::vector<int> first(levels_[depth + 1].network.size(), -1);
  std::vector<int> next(network.size());
  for (int i = network.size() - 1; i >= 0; --i) {
    if (inverse_diagonal[i] > 0) next[i] = std::exchange(first[aggregate[i]], i);
  }
  Matrix g(largest, largest);
  Vector values(largest);
  std::vector<int> members;
  for (const int start : first) {
    members.clear();
    for (int i = start; i >= 0; i = next[i]) {
      const auto own = std::ssize(members);
      g.row(own).head(own).setZero();
      for (const auto& [j, conductance] : network.links_of(i)) {
        if (aggregate[j] == aggregate[i])
          g(own, std::ranges::find(members, j) - members.begin()) += conductance;
      }
      values[own] = potentials_[depth][i];
      members.push_back(i);
    }
    solve_small_network(g, values, static_cast<int>(members.size()));
    for (Index m = 0; m < std::ssize(members); ++m) potentials_[depth][members[m]] = values[m];
  }
}

}  // namespace fem
