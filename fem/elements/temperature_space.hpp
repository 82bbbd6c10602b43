#pragma once

#include <array>
#include <vector>

#include "fem/elements/grid.hpp"
#include "fem/elements/trace_nodes.hpp"
#include "fem/numerics/static_condensation.hpp"

namespace fem {

/// Continuous temperatures of degree p on Gauss-Lobatto nodes (deal.II's FE_Q).
class TemperatureSpace {
 public:
  /// A cell of conductivity 1 with its interior condensed: v^T stiffness v is the least
  /// integral of |grad u|^2 for the values v at the trace nodes.
  struct Element {
    StaticCondensation interior;
    Matrix stiffness;
  };

  using Tables = std::array<LineTable, 3>;

  TemperatureSpace(int dimension, int degree);

  [[nodiscard]] const TraceNodes& trace() const { return trace_; }
  [[nodiscard]] Tables tabulate(const Grid& grid) const;

  /// `tables` and `cell` belong to one quadrature grid.
  [[nodiscard]] Element element(const Tables& tables, const MappedGrid& cell) const;

  /// The values at all nodes of the cell.
  [[nodiscard]] Vector coefficients(const Element& element, const Vector& trace_values) const;

  [[nodiscard]] Vector value(const Tables& tables, const Vector& coefficients) const;
  [[nodiscard]] VectorSamples gradient(const Tables& tables, const MappedGrid& cell,
                                       const Vector& coefficients) const;

 private:
  TraceNodes trace_;
  std::vector<int> interior_;
};

}  // namespace fem
