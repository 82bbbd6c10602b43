#include "fem/unstructured/quadrature.hpp"

#include <deal.II/base/quadrature_lib.h>

namespace fem {
namespace {

template <int Dim>
Quadrature converted(const dealii::Quadrature<Dim>& rule) {
  Quadrature result{Points(rule.size(), Eigen::Vector3d::Zero()), rule.get_weights()};
  for (unsigned q = 0; q < rule.size(); ++q) {
    for (int axis = 0; axis < Dim; ++axis) result.points[q][axis] = rule.point(q)[axis];
  }
  return result;
}

}  // namespace

Quadrature quadrature(int dimension, bool is_simplex, int count) {
  if (dimension == 1) return converted(dealii::QGauss<1>(count));
  if (dimension == 2) {
    return is_simplex ? converted(dealii::QWitherdenVincentSimplex<2>(count))
                      : converted(dealii::QGauss<2>(count));
  }
  return is_simplex ? converted(dealii::QWitherdenVincentSimplex<3>(count))
                    : converted(dealii::QGauss<3>(count));
}

}  // namespace fem
