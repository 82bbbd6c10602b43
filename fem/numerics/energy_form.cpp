#include "fem/numerics/energy_form.hpp"

#include <algorithm>
#include <utility>

#include "fem/numerics/dense.hpp"
#include "fem/numerics/elimination_tree.hpp"

namespace fem {
namespace {

/// The lower triangle of a front's matrix. Its last unknown is the constant 1, so that the
/// right-hand side is one more row.
class FrontMatrix {
 public:
  /// `place` is scratch, with an entry for each unknown.
  FrontMatrix(const Front& front, std::vector<int>& place)
      : place_(place),
        split_(std::ssize(front.eliminated)),
        size_(split_ + std::ssize(front.kept) + 1),
        panel_(Matrix::Zero(size_, split_)),
        rest_(Matrix::Zero(size_ - split_, size_ - split_)) {
    int next = 0;
    for (const int unknown : front.eliminated) place[unknown] = next++;
    for (const int unknown : front.kept) place[unknown] = next++;
  }

  void add_diagonal(int unknown, double value) {
    panel_(place_[unknown], place_[unknown]) += value;
  }

  void add_element(const EnergyForm::Element& element) {
    struct Entry {
      Index place;
      Index node;
      double factor;
    };
    std::vector<Entry> entries;
    for (Index node = 0; node < std::ssize(element.nodes); ++node) {
      const NodeValue& value = element.nodes[node];
      if (value.offset != 0) entries.push_back({size_ - 1, node, value.offset});
      for (const auto& term : value.terms) {
        if (term.unknown >= 0) entries.push_back({place_[term.unknown], node, term.sign});
      }
    }
    std::ranges::sort(entries, {}, &Entry::place);
    auto diagonal = entries.begin();
    for (const Entry& own : entries) {
      if (own.place == size_ - 1) break;
      while (diagonal->place < own.place) ++diagonal;
      const double* values = element.stiffness->col(own.node).data();
      const double scale = element.scale * own.factor;
      double* sums = from_diagonal(own.place);
      for (auto other = diagonal; other != entries.end(); ++other) {
        sums[other->place - own.place] += scale * other->factor * values[other->node];
      }
    }
  }

  /// Adds what an earlier front left on its kept unknowns.
  void add_complement(const std::vector<int>& unknowns, const Matrix& complement) {
    std::vector<Index> places(unknowns.size() + 1, size_ - 1);
    std::ranges::transform(unknowns, places.begin(), [&](int unknown) { return place_[unknown]; });
    for (Index j = 0; j < complement.cols(); ++j) {
      double* sums = from_diagonal(places[j]);
      for (Index i = j; i < complement.rows(); ++i) sums[places[i] - places[j]] += complement(i, j);
    }
  }

  std::pair<Elimination, Matrix> eliminate() && {
    Elimination elimination(std::move(panel_));
    elimination.add_complement(-1, rest_);
    return {std::move(elimination), std::move(rest_)};
  }

 private:
  double* from_diagonal(Index j) {
    return j < split_ ? &panel_(j, j) : &rest_(j - split_, j - split_);
  }

  const std::vector<int>& place_;
  Index split_;
  Index size_;
  Matrix panel_;
  Matrix rest_;
};

std::vector<std::vector<int>> unknowns_of(const std::vector<EnergyForm::Element>& elements) {
  std::vector<std::vector<int>> unknowns(elements.size());
  for (std::size_t e = 0; e < elements.size(); ++e) {
    for (const NodeValue& node : elements[e].nodes) {
      for (const auto& term : node.terms) {
        if (term.unknown >= 0) unknowns[e].push_back(term.unknown);
      }
    }
  }
  return unknowns;
}

}  // namespace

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

int EnergyForm::add_unknown() {
  springs_.push_back(0);
  return unknown_count() - 1;
}

void EnergyForm::add_element(Element element) { elements_.push_back(std::move(element)); }

void EnergyForm::add_spring(int unknown, double stiffness) { springs_[unknown] += stiffness; }

Vector EnergyForm::minimise() const {
  const std::vector<Front> fronts = plan_elimination(unknown_count(), unknowns_of(elements_));
  std::vector<int> place(springs_.size());
  std::vector<Elimination> eliminations;
  std::vector<Matrix> complements;
  for (const Front& front : fronts) {
    FrontMatrix matrix(front, place);
    for (const int unknown : front.eliminated) matrix.add_diagonal(unknown, springs_[unknown]);
    for (const int block : front.blocks) {
      const Index child = block - std::ssize(elements_);
      if (child < 0) {
        matrix.add_element(elements_[block]);
      } else {
        matrix.add_complement(fronts[child].kept, std::exchange(complements[child], {}));
      }
    }
    auto [elimination, complement] = std::move(matrix).eliminate();
    eliminations.push_back(std::move(elimination));
    complements.push_back(std::move(complement));
  }

  Vector unknowns(unknown_count());
  for (Index f = std::ssize(fronts) - 1; f >= 0; --f) {
    Vector kept(std::ssize(fronts[f].kept) + 1);
    kept << unknowns(fronts[f].kept), 1;
    unknowns(fronts[f].eliminated) = -eliminations[f].solve(kept);
  }
  return unknowns;
}

}  // namespace fem
