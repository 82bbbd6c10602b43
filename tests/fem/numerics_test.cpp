#include <gtest/gtest.h>

#include <vector>

#include "fem/numerics/constraints.hpp"
#include "fem/numerics/multifrontal.hpp"
#include "tests/support/reference.hpp"

namespace {

using fem::Matrix;
using fem::Vector;

// At the minimum of a quadratic form, a step either way costs the same.
TEST(EnergyForm, FindsTheMinimumOfRandomBlocks) {
  constexpr int unknowns = 150;
  constexpr int nodes = 40;
  support::Random random(4);
  const auto any_unknown = [&] { return static_cast<int>(random.uniform(0, unknowns)); };
  const Matrix root = Matrix::NullaryExpr(nodes, nodes, [&] { return random.uniform(-1, 1); });
  const Matrix stiffness = root.transpose().lazyProduct(root);

  fem::EnergyForm form;
  for (int i = 0; i < unknowns; ++i) form.add_spring(form.add_unknown(), 0.5);
  for (int e = 0; e < 8; ++e) {
    std::vector<fem::NodeValue> values(nodes);
    for (int i = 0; i < nodes; ++i) {
      values[i].offset = i % 3 == 0 ? random.uniform(-1, 1) : 0;
      values[i].terms = {{{any_unknown(), 1}, {i % 4 == 0 ? any_unknown() : -1, -1}}};
    }
    form.add_element({&stiffness, 1.0 + e, values});
  }
  const auto energy = [&](const Vector& x) {
    double sum = 0.5 * x.squaredNorm();
    for (const auto& element : form.elements()) {
      sum += element.scale * root.lazyProduct(fem::evaluate(element.nodes, x)).squaredNorm();
    }
    return sum;
  };
  const Vector best = fem::minimise(form);
  for (int i = 0; i < unknowns; ++i) {
    const Vector step = Vector::Unit(unknowns, i);
    EXPECT_NEAR(energy(best + step), energy(best - step), 1e-9);
  }
}

TEST(StaticCondensation, RefusesAnIndefiniteMatrix) {
  EXPECT_THROW(fem::StaticCondensation(Matrix{{1, 2}, {2, 1}}), fem::IllConditioned);
}

TEST(Constraints, AnOddCycleFixesItsValuesAndAnEvenOneDoesNot) {
  fem::Constraints values(5);
  values.link(0, 1, 1, 3);
  values.link(1, 1, 2, 5);
  values.link(2, 1, 0, 4);
  values.link(3, 1, 4, 1);
  values.link(4, 1, 3, 1);
  fem::EnergyForm form;
  std::vector<fem::NodeValue> nodes(5);
  for (int i = 0; i < 5; ++i) nodes[i] = values.value(i, form);
  ASSERT_EQ(form.unknown_count(), 1);
  const Vector v = fem::evaluate(nodes, Vector::Constant(1, 7));
  EXPECT_EQ(v.head<3>(), Eigen::Vector3d(1, 2, 3));
  EXPECT_EQ(v[3] + v[4], 1);
}

}  // namespace
