#include "fem/network/network_multigrid.hpp"

#include <utility>

#include "fem/network/aggregation.hpp"

namespace fem {

NetworkMultigrid::NetworkMultigrid(Network network) {
  constexpr double direct_size = 1500;
  const Communicator communicator = network.communicator;
  double size = communicator.sum(network.size());
  levels_.push_back({std::move(network)});
  // Where good aggregates run out, worse ones are taken, and in the end the direct solver.
  for (double quality = 8; size > direct_size && quality < 200;) {
    Level& fine = levels_.back();
    auto [of_node, coarse] = aggregate(fine.network, quality);
    const double coarse_size = communicator.sum(coarse.size());
    if (coarse_size > 0.6 * size) {
      quality *= 4;
      continue;
    }
    fine.inverse_diagonal = fine.network.diagonal();
    for (double& entry : fine.inverse_diagonal) entry = entry == 0 ? 0 : 1 / entry;
    fine.aggregate = std::move(of_node);
    levels_.push_back({.network = std::move(coarse), .is_visited_twice = 2.5 * coarse_size < size});
    size = coarse_size;
  }
  coarsest_.emplace(levels_.back().network);
}

// Shorted aggregates are about twice too stiff, so their correction is enlarged. By less than 2,
// and only after two visits, which never overshoot: that keeps the cycle positive.
Vector NetworkMultigrid::coarse_correction(std::size_t depth, const Vector& currents) const {
  constexpr double enlargement = 1.6;
  Vector x(currents.size());
  cycle(depth, currents, x);
  if (depth + 1 == levels_.size()) return enlargement * x;
  if (!levels_[depth].is_visited_twice) return x;
  Vector rest(x.size());
  levels_[depth].network.multiply(x, rest);
  Vector more(x.size());
  cycle(depth, currents - rest, more);
  return enlargement * (x + more);
}

// With the matrix D - L - L^T - C, where C joins the ranks, and the aggregates' indicator P:
//
//   (D - L) x = b,   e ~ (P^T A P)^-1 P^T (L^T + C) x,   (D - L^T) x' = D x + L P e + C (x + P e).
//
// In this form each sweep reads the links once, and needs no vector besides x.
void NetworkMultigrid::cycle(std::size_t depth, const Vector& currents, Vector& x) const {
  const Level& level = levels_[depth];
  const Network& network = level.network;
  const int size = network.size();
  if (depth + 1 == levels_.size()) {
    x.head(size) = coarsest_->solve(currents);
    return;
  }
  const double* inverse = level.inverse_diagonal.data();
  const int* aggregate = level.aggregate.data();
  Vector coarse = Vector::Zero(levels_[depth + 1].network.size());
  for (int i = 0; i < size; ++i) {
    double sum = currents[i];
    for (const auto& [j, conductance] : network.links_of(i)) sum += conductance * x[j];
    x[i] = sum *= inverse[i];
    for (const auto& [j, conductance] : network.links_of(i))
      coarse[aggregate[j]] += conductance * sum;
  }
  network.across_ranks([&](int i) { return x[i]; },
                       [&](const Network::Crossing& crossing, double remote) {
                         coarse[aggregate[crossing.node]] += crossing.conductance * remote;
                       });

  coarse = coarse_correction(depth + 1, coarse);

  std::vector<std::pair<int, double>> inflows;
  network.across_ranks([&](int i) { return x[i] + coarse[aggregate[i]]; },
                       [&](const Network::Crossing& crossing, double remote) {
                         inflows.emplace_back(crossing.node, crossing.conductance * remote);
                       });
  for (const auto& [i, inflow] : inflows) x[i] += inverse[i] * inflow;
  for (int i = size - 1; i >= 0; --i) {
    double sum = 0;
    for (const auto& [j, conductance] : network.links_of(i))
      sum += conductance * coarse[aggregate[j]];
    const double own = x[i] += inverse[i] * sum;
    for (const auto& [j, conductance] : network.links_of(i)) x[j] += inverse[j] * conductance * own;
  }
}

}  // namespace fem
