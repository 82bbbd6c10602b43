#include "fem/network/network.hpp"

namespace fem {

void Network::connect() {
  Vector sent(3 * std::ssize(upwards));
  for (Index c = 0; c < std::ssize(upwards); ++c)
    sent.segment<3>(3 * c) << upwards[c].remote, upwards[c].node, upwards[c].conductance;
  const Vector received = communicator.shifted(sent, 1);
  for (Index i = 0; i < received.size(); i += 3) {
    downwards.push_back({static_cast<int>(received[i]), static_cast<int>(received[i + 1]),
                         static_cast<float>(received[i + 2])});
  }
}

Vector Network::diagonal() const {
  Vector sums = Vector::Zero(size());
  for (int i = 0; i < size(); ++i) {
    for (const auto& [j, conductance] : links_of(i)) {
      sums[i] += conductance;
      sums[j] += conductance;
    }
  }
  for (const auto& [i, conductance] : grounds) sums[i] += conductance;
  for (const auto* crossings : {&upwards, &downwards}) {
    for (const Crossing& crossing : *crossings) sums[crossing.node] += crossing.conductance;
  }
  return sums;
}

void Network::multiply(const Vector& x, Vector& currents) const {
  for (int i = 0, count = size(); i < count; ++i) {
    const double own = x[i];
    double sum = 0;
    for (const auto& [j, conductance] : links_of(i)) {
      const double current = conductance * (own - x[j]);
      sum += current;
      currents[j] -= current;
    }
    currents[i] = sum;
  }
  for (const auto& [i, conductance] : grounds) currents[i] += conductance * x[i];
  across_ranks([&](int i) { return x[i]; },
               [&](const Crossing& crossing, double remote) {
                 currents[crossing.node] += crossing.conductance * (x[crossing.node] - remote);
               });
}

}  // namespace fem
