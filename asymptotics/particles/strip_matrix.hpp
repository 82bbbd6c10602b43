#pragma once

#include <Eigen/Core>
#include <vector>

namespace asymptotics {

/// A column for each unknown, and a row for each load: three axes, and one that fills the register.
using Loads = Eigen::Array<double, 4, Eigen::Dynamic>;

/// A symmetric matrix: a diagonal, plus dense strips and their transposes.
class StripMatrix {
 public:
  /// Single precision halves the memory, and the time to read it.
  StripMatrix(Eigen::VectorXd diagonal, bool is_single)
      : diagonal_(std::move(diagonal)), is_single_(is_single) {}

  /// Its first entry goes to (row, column); entry(r, c) gives the others, counted from there.
  template <typename Entry>
  void add(int row, int column, int rows, int columns, const Entry& entry) {
    Page& page = page_for({row, column, rows, columns});
    const auto fill = [&]<typename Real>(std::vector<Real>& values) {
      values.resize(values.size() + static_cast<std::size_t>(rows) * columns);
      Real* next = values.data() + values.size() - static_cast<std::size_t>(rows) * columns;
      for (int r = 0; r < rows; ++r) {
        for (int c = 0; c < columns; ++c) *next++ = static_cast<Real>(entry(r, c));
      }
    };
    is_single_ ? fill(page.singles) : fill(page.doubles);
  }

  [[nodiscard]] Loads operator*(const Loads& x) const;
  [[nodiscard]] double entries() const;

  struct Strip {
    int row;
    int column;
    int rows;
    int columns;
  };

  struct Page {
    std::vector<Strip> strips;
    std::vector<float> singles;
    std::vector<double> doubles;
  };

 private:
  Page& page_for(Strip strip);

  Eigen::VectorXd diagonal_;
  bool is_single_;
  std::vector<Page> pages_;
};

struct MinresSolution {
  Loads x;
  int iterations;
  bool converged;
};

/// Paige and Saunders's (1975) MINRES, since an interface resistance makes the matrix indefinite.
/// Each load ends with a residual of `tolerance` times its own size.
[[nodiscard]] MinresSolution minres(const StripMatrix& matrix, const Loads& loads,
                                    double tolerance);

}  // namespace asymptotics
