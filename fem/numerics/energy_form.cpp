#include "fem/numerics/energy_form.hpp"

#include <utility>

namespace fem {

Vector evaluate(const std::vector<NodeValue>& nodes, const Vector& unknowns) {
  Vector values(std::ssize(nodes));
  for (Index node = 0; node < values.size(); ++node) {
    values[node] = nodes[node].offset;
    for (const auto& term : nodes[node].terms) {
      if (term.unknown >= 0) values[node] += term.sign * unknowns[term.unknown];
    }
  }
  return values;
}

void distribute(const std::vector<NodeValue>& nodes, const Vector& forces, Vector& load) {
  for (Index node = 0; node < forces.size(); ++node) {
    for (const auto& term : nodes[node].terms) {
      if (term.unknown >= 0) load[term.unknown] += term.sign * forces[node];
    }
  }
}

int EnergyForm::add_unknown() {
  springs_.push_back(0);
  return unknown_count() - 1;
}

void EnergyForm::add_element(Element element) { elements_.push_back(std::move(element)); }

void EnergyForm::add_spring(int unknown, double stiffness) { springs_[unknown] += stiffness; }

}  // namespace fem
