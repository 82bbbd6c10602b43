#include "fem/network/direct_network.hpp"

#include <Eigen/SparseCholesky>
#include <vector>

#include "fem/numerics/disjoint_sets.hpp"
#include "fem/numerics/static_condensation.hpp"

namespace fem {

struct DirectNetwork::Factors : Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> {};

DirectNetwork::DirectNetwork(const Network& network)
    : communicator_(network.communicator),
      count_(network.size()),
      factors_(std::make_unique<Factors>()) {
  const Vector counts = communicator_.gather(Vector::Constant(1, network.size()));
  const auto first_of = [&](int rank) { return counts.head(rank % counts.size()).sum(); };
  const double first = first_of(communicator_.rank());
  const double next = first_of(communicator_.rank() + 1);
  first_ = static_cast<Index>(first);
  std::vector<double> own;  // Two nodes and a conductance for each link; -1 is the ground.
  for (int i = 0; i < network.size(); ++i) {
    for (const auto& [j, g] : network.links_of(i)) own.insert(own.end(), {first + i, first + j, g});
  }
  for (const auto& [i, j, g] : network.upwards) own.insert(own.end(), {first + i, next + j, g});
  for (const auto& [i, g] : network.grounds) own.insert(own.end(), {first + i, -1, g});
  const Vector links = communicator_.gather(Vector::Map(own.data(), std::ssize(own)));

  const auto size = static_cast<int>(counts.sum());
  std::vector<Eigen::Triplet<double>> entries;
  Vector diagonal = Vector::Zero(size);
  DisjointSets pieces(size + 1);
  for (Index link = 0; link < links.size(); link += 3) {
    const auto i = static_cast<int>(links[link]);
    const auto j = static_cast<int>(links[link + 1]);
    if (i == j) continue;
    pieces.union_set(i, j < 0 ? size : j);
    diagonal[i] += links[link + 2];
    if (j < 0) continue;
    diagonal[j] += links[link + 2];
    entries.emplace_back(std::max(i, j), std::min(i, j), -links[link + 2]);
  }
  for (int i = 0; i < size; ++i) {
    // A few roundings more keep the pivots positive at any contrast.
    double entry = diagonal[i] * (1 + 4e-15);
    if (pieces.find_set(i) != pieces.find_set(size)) entry = entry == 0 ? HUGE_VAL : 2 * entry;
    pieces.union_set(i, size);
    entries.emplace_back(i, i, entry);
  }
  Eigen::SparseMatrix<double> matrix(size, size);
  matrix.setFromTriplets(entries.begin(), entries.end());
  factors_->compute(matrix);
  if (factors_->info() != Eigen::Success) throw IllConditioned();
}

DirectNetwork::~DirectNetwork() = default;

Vector DirectNetwork::solve(const Vector& currents) const {
  const Vector all = factors_->solve(communicator_.gather(currents.head(count_)));
  return all.segment(first_, count_);
}

}  // namespace fem
