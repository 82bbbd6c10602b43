#pragma once

#include <Eigen/Core>
#include <array>
#include <vector>

namespace asymptotics {

/// Real solid harmonics R and I, in two or three dimensions, such that for |s| < |r|
///
///   G(r - s) = sum R(s) I(r),   G = 1 / |r|, or -ln |r|.
///
/// In 3D they are r^l and r^-(l+1) times Schmidt's semi-normalised harmonics; in 2D, the parts of
/// z^l and conj(z)^-l over sqrt(l). Each degree holds m = 0, and then a cosine and a sine for each
/// m.
class Harmonics {
 public:
  /// For translations between degrees up to `degree`, and so for values up to twice that.
  Harmonics(int dimension, int degree);

  [[nodiscard]] int dimension() const { return dimension_; }

  /// The place of the first harmonic of a degree.
  [[nodiscard]] int start(int degree) const {
    return dimension_ == 3 ? degree * degree : std::max(0, 2 * degree - 1);
  }

  [[nodiscard]] double green(const Eigen::Vector3d& r) const;

  /// Each writes start(degree + 1) values.
  void regular(const Eigen::Vector3d& r, int degree, double* values) const;
  void irregular(const Eigen::Vector3d& r, int degree, double* values) const;

  /// T of G(d + u - s) = sum R_row(u) T R_column(s), given I(d) or a sum of it over many d.
  [[nodiscard]] double translation(int row, int column, const double* irregular) const {
    const Terms& terms = terms_[row * size_ + column];
    return terms.weights[0] * irregular[terms.places[0]] +
           terms.weights[1] * irregular[terms.places[1]];
  }

 private:
  struct Terms {
    std::array<double, 2> weights{};
    std::array<int, 2> places{};

    void add(int place, double weight);
  };

  [[nodiscard]] Terms sphere_terms(int j, int row, int l, int column) const;

  int dimension_;
  int size_;
  std::vector<Terms> terms_;
  std::vector<double> roots_;
  std::vector<double> inverse_roots_;
  std::vector<double> root_factorials_;
};

}  // namespace asymptotics
