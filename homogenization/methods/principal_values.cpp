#include "homogenization/methods/principal_values.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>

namespace homogenization {

void add_principal_values(Result& result) {
  const auto size = std::ssize(result.tensor);
  Eigen::MatrixXd k =
      Eigen::MatrixXd::NullaryExpr(size, size, [&](auto i, auto j) { return result.tensor[i][j]; });
  Eigen::VectorXd values = k.diagonal();
  Eigen::MatrixXd axes = Eigen::MatrixXd::Identity(size, size);
  if ((k.triangularView<Eigen::StrictlyLower>().toDenseMatrix().array() != 0).any()) {
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(k);
    values = solver.eigenvalues().cwiseMax(0);
    axes = solver.eigenvectors();
  }
  for (Eigen::Index i = 0; i < size; ++i)
    result.principal.push_back({values[i], {axes.col(i).begin(), axes.col(i).end()}});
  std::ranges::stable_sort(result.principal, std::greater(), &Result::Principal::value);
}

}  // namespace homogenization
