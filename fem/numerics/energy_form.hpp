#pragma once

#include <array>
#include <vector>

#include "fem/numerics/matrix.hpp"

namespace fem {

/// A nodal value: a constant plus at most two signed unknowns.
struct NodeValue {
  struct Term {
    int unknown = -1;  ///< Negative: no term.
    double sign = 0;
  };
  double offset = 0;
  std::array<Term, 2> terms{};
};

/// The values of `nodes` for given unknowns.
[[nodiscard]] Vector evaluate(const std::vector<NodeValue>& nodes, const Vector& unknowns);

/// A sum of element energies, scale * v^T S v, over nodal values v.
class EnergyForm {
 public:
  struct Element {
    const Matrix* stiffness;  ///< Symmetric; must outlive the form.
    double scale;
    std::vector<NodeValue> nodes;
  };

  int add_unknown();
  void add_element(Element element);

  /// Adds stiffness * x^2 for one unknown x.
  void add_spring(int unknown, double stiffness);

  [[nodiscard]] int unknown_count() const { return static_cast<int>(springs_.size()); }
  [[nodiscard]] const std::vector<Element>& elements() const { return elements_; }

  /// The unknowns of least energy, by a multifrontal Cholesky factorisation that works on the
  /// dense element blocks. A general sparse solver (CHOLMOD) spends longer on assembling,
  /// permuting and analysing these matrices than this takes in all. @throws IllConditioned
  [[nodiscard]] Vector minimise() const;

 private:
  std::vector<Element> elements_;
  std::vector<double> springs_;
};

}  // namespace fem
