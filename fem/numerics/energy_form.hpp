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

/// The transpose of that: adds forces on `nodes` to the load on the unknowns.
void distribute(const std::vector<NodeValue>& nodes, const Vector& forces, Vector& load);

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
  [[nodiscard]] const std::vector<double>& springs() const { return springs_; }

 private:
  std::vector<Element> elements_;
  std::vector<double> springs_;
};

}  // namespace fem
