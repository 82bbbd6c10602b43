#pragma once

#include <array>
#include <optional>
#include <vector>

#include "fem/unstructured/mesh_temperature.hpp"
#include "fem/unstructured/reference_flux.hpp"

namespace fem {

/// A flux without divergence on a mesh, from hybridised Raviart-Thomas elements. The unknowns are a
/// fluctuation w at the nodes of ReferenceFlux. An element's flux maximises
///
///   2 sum w (outflow) + 2 int q . e - int q . k^-1 q,
///
/// and the least sum of these maxima makes the flow continuous. balance_flux removes what the
/// iteration leaves of its jumps.
class MeshFlux {
 public:
  /// `degree` is the temperature's.
  MeshFlux(const ConductingMesh& sample, int degree, const Communicator& communicator);

  /// Starts from the temperature, which must be solved for this axis.
  TrialField solve(int axis, const MeshTemperature& temperature, IterationLimits limits);

  [[nodiscard]] int unknowns() const { return nodes_.count(); }

 private:
  struct Table {
    ElementRule rule;
    std::vector<Matrix> values;
  };
  /// Of an element's modes q: |energy q|^2 is their energy, and `mean` q their integral, both over
  /// the cell's volume.
  struct Integrals {
    Matrix energy;
    Matrix mean;
  };

  [[nodiscard]] std::vector<Table> tabulate(int rule_degree) const;
  [[nodiscard]] Integrals integrals(const std::vector<Table>& tables, int element) const;
  /// G of the element's maximum |G v|^2; or with `modes`, the matrix that gives them from v.
  [[nodiscard]] Matrix factor(int element, bool modes) const;
  void start_from(const MeshTemperature& temperature);
  [[nodiscard]] Matrix modes_of_all_elements() const;
  [[nodiscard]] TrialField energies() const;

  const ConductingMesh& sample_;
  int temperature_degree_;
  int degree_;
  Communicator communicator_;
  std::vector<ReferenceFlux> of_block_;
  MeshNodes nodes_;
  std::vector<Table> tables_;
  std::optional<MeshProblem> problem_;
  Vector fluctuation_;
  std::array<Matrix, 3> modes_;  // Of each load, a column for each element.
  int axis_ = -1;
};

}  // namespace fem
