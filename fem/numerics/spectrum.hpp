#pragma once

#include <Eigen/Core>

namespace fem {

/// Of a symmetric tensor.
struct Spectrum {
  Eigen::Vector3d values;  ///< Ascending.
  Eigen::Matrix3d axes;    ///< A column for each.

  /// The tensor with these axes, and f(value) for each value.
  template <typename Function>
  [[nodiscard]] Eigen::Matrix3d apply(const Function& f) const {
    return axes * values.unaryExpr(f).asDiagonal() * axes.transpose();
  }
};

[[nodiscard]] Spectrum spectrum_of(const Eigen::Matrix3d& tensor);

}  // namespace fem
