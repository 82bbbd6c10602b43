#include "fem/network/aggregation.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace fem {
namespace {

/// Each node's leader: itself, or the node that it has joined.
class Pairing {
 public:
  Pairing(const Network& network, Eigen::VectorXf diagonal, double quality)
      : network_(network),
        weights_(std::move(diagonal)),
        least_strength_(static_cast<float>(1 / quality)),
        leaders_(network.size()),
        members_(network.size(), 1) {
    std::iota(leaders_.begin(), leaders_.end(), 0);
    pair_nodes();
    attach_lone_nodes();
  }

  /// Numbers the groups in the order of their first nodes.
  [[nodiscard]] std::pair<std::vector<int>, int> groups() const {
    std::vector<int> groups(leaders_.size(), -1);
    int count = 0;
    int unlinked = -1;
    for (int i = 0; i < network_.size(); ++i) {
      int& group = weights_[i] == 0 ? unlinked : groups[leaders_[i]];
      if (group < 0) group = count++;
      groups[i] = group;
    }
    return {std::move(groups), count};
  }

 private:
  [[nodiscard]] bool is_lone(int i) const { return members_[leaders_[i]] == 1; }

  [[nodiscard]] float strength(int a, int b, float conductance) const {
    return conductance / weights_[leaders_[a]] + conductance / weights_[leaders_[b]];
  }

  void join(int lone, int other) {
    const int leader = leaders_[lone] = leaders_[other];
    ++members_[leader];
    weights_[leader] += weights_[lone];
  }

  void pair_nodes() {
    constexpr float preference =
        1.25F;  // For the first of similar links, which keeps a grid a grid.
    for (int i = network_.size() - 1; i >= 0; --i) {
      if (!is_lone(i)) continue;
      float wanted = least_strength_;
      int partner = -1;
      for (const auto& [j, conductance] : network_.links_of(i)) {
        if (!is_lone(j) || strength(i, j, conductance) < wanted) continue;
        wanted = preference * strength(i, j, conductance);
        partner = j;
      }
      if (partner >= 0) join(i, partner);
    }
  }

  void attach_lone_nodes() {
    constexpr int most_members = 4;
    for (int i = 0; i < network_.size(); ++i) {
      for (const auto& [j, conductance] : network_.links_of(i)) {
        if (is_lone(i) == is_lone(j)) continue;
        const auto [lone, other] = is_lone(i) ? std::pair(i, j) : std::pair(j, i);
        if (members_[leaders_[other]] < most_members &&
            strength(i, j, conductance) >= least_strength_) {
          join(lone, other);
        }
      }
    }
  }

  const Network& network_;
  Eigen::VectorXf weights_;  // A leader's is the diagonal of its whole group.
  float least_strength_;
  std::vector<int> leaders_;
  std::vector<std::uint8_t> members_;
};

/// Adds up the links between groups, in the order in which they first occur.
void merge_links(const Network& fine, const std::vector<int>& groups, int count, Network& coarse) {
  const auto for_each_link = [&](const auto& visit) {
    for (int i = 0; i < fine.size(); ++i) {
      for (const auto& [j, conductance] : fine.links_of(i)) {
        if (groups[i] == groups[j]) continue;
        visit(std::max(groups[i], groups[j]),
              Network::Link{std::min(groups[i], groups[j]), conductance});
      }
    }
  };
  std::vector<std::uint32_t>& starts = coarse.starts;
  starts.assign(count + 2, 0);
  for_each_link([&](int row, Network::Link /*link*/) { ++starts[row + 2]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Network::Link>& all = coarse.links;
  all.resize(starts.back());
  for_each_link([&](int row, Network::Link link) { all[starts[row + 1]++] = link; });
  starts.pop_back();

  std::vector<std::uint32_t> place(count);  // Of the latest link to each group, plus 1.
  std::uint32_t kept = 0;
  for (std::uint32_t row = 0, next = 0; row + 1 < starts.size(); ++row) {
    for (; next < starts[row + 1]; ++next) {
      std::uint32_t& earlier = place[all[next].node];
      if (earlier > starts[row]) {
        all[earlier - 1].conductance += all[next].conductance;
      } else {
        all[kept] = all[next];
        earlier = ++kept;
      }
    }
    starts[row + 1] = kept;
  }
  all.resize(kept);
}

Network shorted(const Network& fine, const std::vector<int>& groups, int count) {
  Network coarse{.communicator = fine.communicator};
  merge_links(fine, groups, count, coarse);
  std::map<int, double> grounds;
  for (const auto& [i, conductance] : fine.grounds) grounds[groups[i]] += conductance;
  for (const auto& [i, sum] : grounds) coarse.grounds.push_back({i, static_cast<float>(sum)});

  Vector own(std::ssize(fine.downwards));
  for (Index c = 0; c < own.size(); ++c) own[c] = groups[fine.downwards[c].node];
  const Vector remote = fine.communicator.shifted(own, -1);
  std::map<std::pair<int, int>, double> crossings;
  for (Index c = 0; c < remote.size(); ++c) {
    crossings[{groups[fine.upwards[c].node], static_cast<int>(remote[c])}] +=
        fine.upwards[c].conductance;
  }
  for (const auto& [ends, sum] : crossings)
    coarse.upwards.push_back({ends.first, ends.second, static_cast<float>(sum)});
  coarse.connect();
  return coarse;
}

}  // namespace

Aggregation aggregate(const Network& network, double quality) {
  Eigen::VectorXf diagonal = network.diagonal().cast<float>();
  Aggregation result;
  for (int round = 0; round < 3; ++round) {
    const Network& current = round == 0 ? network : result.coarse;
    auto [groups, count] = Pairing(current, diagonal, quality).groups();
    // The smoother sees the first network, so its diagonal is what counts in every round.
    Eigen::VectorXf sums = Eigen::VectorXf::Zero(count);
    for (int i = 0; i < current.size(); ++i) sums[groups[i]] += diagonal[i];
    diagonal = std::move(sums);
    result.coarse = shorted(current, groups, count);
    for (int& group : result.of_node) group = groups[group];
    if (round == 0) result.of_node = std::move(groups);
  }
  result.coarse.links.shrink_to_fit();
  return result;
}

}  // namespace fem
