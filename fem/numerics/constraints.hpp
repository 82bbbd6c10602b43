#pragma once

#include <vector>

#include "fem/numerics/energy_form.hpp"

namespace fem {

/// Values v_0 ... v_(n-1) under conditions v_a = c and v_a + sign v_b = c. Mirror and periodic
/// conditions form cycles along edges, which either repeat a condition or fix a value;
/// deal.II's AffineConstraints accepts neither, hence this union-find with signs.
class Constraints {
 public:
  explicit Constraints(int count);

  void fix(int a, double value);
  void link(int a, double sign, int b, double sum);

  /// v_a - v_b = difference. Returns whether that agrees with the earlier conditions.
  bool join(int a, int b, double difference);

  [[nodiscard]] bool is_fixed(int a) const { return root_of(a).parent == zero_; }

  /// The same for all values that depend on each other.
  [[nodiscard]] int representative(int a) const { return root_of(a).parent; }

  /// v_a in terms of the unknowns of `form`, which gains one for each free class on first use.
  /// Call only after the last condition.
  [[nodiscard]] NodeValue value(int a, EnergyForm& form);

 private:
  /// v = offset + sign v_parent.
  struct Link {
    int parent;
    double sign;
    double offset;
  };

  [[nodiscard]] Link root_of(int a) const;

  int zero_;  // An extra value that is always 0.
  std::vector<Link> links_;
  std::vector<int> unknown_;
};

}  // namespace fem
