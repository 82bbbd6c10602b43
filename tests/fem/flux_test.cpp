// The lower bound holds only for a flux without sources, within the cells and between them.
#include <gtest/gtest.h>

#include <Eigen/Geometry>
#include <Eigen/LU>
#include <cmath>
#include <vector>

#include "fem/lattice/cell_map.hpp"
#include "fem/lattice/wedge_solution.hpp"
#include "fem/membrane/sheet_bounds.hpp"
#include "fem/numerics/enclosure.hpp"

namespace {

using Eigen::Vector3d;

class Flux : public testing::TestWithParam<int> {
 protected:
  const fem::WedgeSolution wedge = fem::solve_wedge(
      {static_cast<fem::Lattice>(GetParam()), 0.03, 7, GetParam() % 2 * 0.05}, {3, 2});
  const int dimension = wedge.mesh.wedge->dimension;

  [[nodiscard]] std::pair<fem::MappedGrid, fem::VectorSamples> sample(std::size_t cell,
                                                                      const fem::Grid& grid) const {
    const fem::MappedGrid mapped = map_cell(wedge.mesh, wedge.mesh.cells[cell], grid);
    return {mapped,
            wedge.conductivity(wedge.mesh.cells[cell]) *
                wedge.flux_space.value(wedge.flux_space.tabulate(grid), mapped, wedge.flux[cell])};
  }
};

// By central differences of flux and position, which leave step^2.
TEST_P(Flux, HasNoDivergence) {
  constexpr double step = 1e-5;
  for (const double at : {0.21, 0.68}) {
    const fem::Grid stencil(
        dimension, {fem::Vector::LinSpaced(3, at - step, at + step), fem::Vector::Ones(3)});
    for (std::size_t cell = 0; cell < wedge.mesh.cells.size(); ++cell) {
      const auto [mapped, flux] = sample(cell, stencil);
      Eigen::Matrix3d moves = Eigen::Matrix3d::Identity();
      Eigen::Matrix3d changes = Eigen::Matrix3d::Zero();
      const fem::Index middle = stencil.size() / 2;
      for (int axis = 0, stride = 1; axis < dimension; ++axis, stride *= 3) {
        moves.col(axis) = mapped[middle + stride].position - mapped[middle - stride].position;
        changes.col(axis) = flux.row(middle + stride) - flux.row(middle - stride);
      }
      const Eigen::Matrix3d gradient = changes * moves.inverse();
      EXPECT_LT(std::abs(gradient.trace()), 1e-6 * (1 + gradient.norm())) << cell;
    }
  }
}

// At points that are not the nodes at which continuity is imposed.
TEST_P(Flux, HasAContinuousNormalComponent) {
  struct Side {
    Vector3d position;
    Vector3d flux;
    Vector3d normal;
  };
  std::vector<Side> sides;
  const fem::Grid grid(dimension, {fem::Vector::LinSpaced(2, 0.3, 0.7), fem::Vector::Ones(2)});
  for (std::size_t cell = 0; cell < wedge.mesh.cells.size(); ++cell) {
    for (int face = 0; face < 2 * dimension; ++face) {
      const auto [mapped, flux] = sample(cell, grid.face(face / 2, face % 2));
      for (fem::Index q = 0; q < flux.rows(); ++q) {
        sides.push_back({mapped[q].position, flux.row(q),
                         mapped[q].jacobian.inverse().row(face / 2).normalized()});
      }
    }
  }
  std::size_t shared = 0;
  double tangential = 0;
  for (const Side& own : sides) {
    for (const Side& other : sides) {
      if (&own == &other || (own.position - other.position).norm() > 1e-10) continue;
      ++shared;
      EXPECT_LT(std::abs(own.normal.dot(own.flux - other.flux)), 1e-10 * (1 + own.flux.norm()));
      tangential = std::max(tangential, (own.flux - other.flux).norm());
    }
  }
  EXPECT_GT(shared, sides.size() / 2);  // The others lie on the wedge's boundary.
  EXPECT_GT(tangential, 0.1);
}

INSTANTIATE_TEST_SUITE_P(All, Flux, testing::Range(0, 5));

TEST(CrossedBounds, AreAFaultBeyondRoundOff) {
  const fem::Interval close = fem::enclosure(1 + 1e-15, 1, 1e-14);
  EXPECT_TRUE(close.lower < 1 && close.upper > 1 + 1e-15);
  EXPECT_THROW((void)fem::enclosure(1 + 1e-13, 1, 1e-14), fem::CrossedBounds);
  // The stream function's energy of 0.4 claims that k is 2.5 or more.
  EXPECT_THROW((void)fem::sheet_bounds({{0.5, 1}, 3, 3}, {{2, 2}}, {{0.4, 0.4}}),
               fem::CrossedBounds);
}

}  // namespace
