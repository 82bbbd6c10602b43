#pragma once

#include <array>

#include "fem/elements/flux_modes.hpp"
#include "fem/elements/grid.hpp"
#include "fem/elements/trace_nodes.hpp"
#include "fem/numerics/static_condensation.hpp"

namespace fem {

/// Divergence-free Raviart-Thomas fields s = k grad u, hybridised: the unknowns are temperatures
/// v at the p^(d-1) Gauss points of each face, and least energy in v makes the normal component
/// continuous. Its members mirror those of TemperatureSpace.
/// The Piola map s = J s_ref / |det J| keeps divergence and normal components.
class FluxSpace {
 public:
  /// A cell of conductivity 1: v^T stiffness v is the largest 2 <v, s.n> - |s|^2.
  struct Element {
    StaticCondensation interior;
    StaticCondensation boundary;
    Matrix stiffness;
  };

  /// Per axis: the functions of the component along it, and those of the other components.
  struct Tables {
    std::array<Matrix, 3> along;
    std::array<Matrix, 3> across;
  };

  using Coefficients = FluxModes::Field;

  FluxSpace(int dimension, int degree);

  [[nodiscard]] const TraceNodes& trace() const { return trace_; }
  [[nodiscard]] Tables tabulate(const Grid& grid) const;
  [[nodiscard]] Element element(const Tables& tables, const MappedGrid& cell) const;
  [[nodiscard]] Coefficients coefficients(const Element& element, const Vector& trace_values) const;

  /// One component of the reference field: the flow per unit reference area across `axis`.
  [[nodiscard]] Vector flow(const Tables& tables, const Coefficients& coefficients, int axis) const;
  [[nodiscard]] VectorSamples value(const Tables& tables, const MappedGrid& cell,
                                    const Coefficients& coefficients) const;

 private:
  [[nodiscard]] int degree() const { return trace_.order - 1; }
  void tabulate_outflow();

  TraceNodes trace_;
  FluxModes modes_;
  Matrix outflow_;  // At each trace node (row), weighted, of each boundary mode (column).
};

}  // namespace fem
