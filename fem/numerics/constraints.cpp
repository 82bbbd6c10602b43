#include "fem/numerics/constraints.hpp"

#include <cmath>

namespace fem {

Constraints::Constraints(int count) : zero_(count), unknown_(count, -1) {
  for (int a = 0; a <= count; ++a) links_.push_back({a, 1, 0});
}

Constraints::Link Constraints::root_of(int a) const {
  Link path{a, 1, 0};
  while (links_[path.parent].parent != path.parent) {
    const Link& step = links_[path.parent];
    path = {step.parent, path.sign * step.sign, path.offset + path.sign * step.offset};
  }
  return path;
}

void Constraints::fix(int a, double value) { link(a, 1, zero_, value); }

void Constraints::link(int a, double sign, int b, double sum) {
  // In terms of the roots: first.sign x + second_sign y = rest.
  const Link first = root_of(a);
  const Link second = root_of(b);
  const double second_sign = sign * second.sign;
  const double rest = sum - first.offset - sign * second.offset;
  if (first.parent == second.parent) {
    if (first.parent != zero_ && first.sign == second_sign) {
      links_[first.parent] = {zero_, 1, first.sign * rest / 2};
    }
  } else if (first.parent != zero_) {
    links_[first.parent] = {second.parent, -first.sign * second_sign, first.sign * rest};
  } else {
    links_[second.parent] = {zero_, 1, second_sign * rest};
  }
}

bool Constraints::join(int a, int b, double difference) {
  link(a, -1, b, difference);
  const double first = root_of(a).offset;
  const double second = root_of(b).offset;
  // Halve the paths, which joins along rows would make long.
  for (int node : {a, b}) {
    for (; links_[node].parent != node; node = links_[node].parent) {
      Link& own = links_[node];
      const Link next = links_[own.parent];
      own = {next.parent, own.sign * next.sign, own.offset + own.sign * next.offset};
    }
  }
  return std::abs(first - second - difference) <= 1e-9 * (std::abs(first) + std::abs(second));
}

NodeValue Constraints::value(int a, EnergyForm& form) {
  const Link root = root_of(a);
  if (root.parent == zero_) return {.offset = root.offset};
  int& unknown = unknown_[root.parent];
  if (unknown < 0) unknown = form.add_unknown();
  return {.offset = root.offset, .terms = {{{unknown, root.sign}}}};
}

}  // namespace fem
