#pragma once

#include <memory>

#include "fem/network/network.hpp"

namespace fem {

/// A small network, which every rank gathers and factorises.
class DirectNetwork {
 public:
  explicit DirectNetwork(const Network& network);
  ~DirectNetwork();

  /// The potentials at which these currents leave the own nodes. A piece without a ground gets one
  /// at a single node, which takes what the piece's currents fail to balance.
  [[nodiscard]] Vector solve(const Vector& currents) const;

 private:
  struct Factors;
  Communicator communicator_;
  Index first_ = 0;
  Index count_;
  std::unique_ptr<Factors> factors_;
};

}  // namespace fem
