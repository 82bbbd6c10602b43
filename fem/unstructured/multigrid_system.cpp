#include "fem/unstructured/multigrid_system.hpp"

#include <Epetra_CrsMatrix.h>
#include <Epetra_Import.h>
#include <Epetra_Map.h>
#include <Epetra_MpiComm.h>
#include <Epetra_Vector.h>
#include <deal.II/lac/trilinos_precondition.h>

#include <stdexcept>

namespace fem {
namespace {

void check(int code) {
  if (code < 0) throw std::runtime_error("Trilinos failed with the code " + std::to_string(code));
}

Epetra_Vector view(const Epetra_Map& map, const Vector& x) {
  return {View, map, const_cast<double*>(x.data())};
}

std::vector<int> row_lengths(const SparseRows& rows) {
  std::vector<int> lengths;
  for (const auto& row : rows.columns) lengths.push_back(static_cast<int>(row.size()));
  return lengths;
}

}  // namespace

struct MultigridSystem::Trilinos {
  Trilinos(const Team& team, int size, const SparseRows& rows, const std::vector<int>& needed)
      : communicator(team.size() > 1 ? MPI_COMM_WORLD : MPI_COMM_SELF),
        own(size, static_cast<int>(rows.columns.size()), 0, communicator),
        wanted(-1, static_cast<int>(needed.size()), needed.data(), 0, communicator),
        import(wanted, own),
        matrix(Copy, own, row_lengths(rows).data(), true) {}

  Epetra_MpiComm communicator;
  Epetra_Map own;
  Epetra_Map wanted;
  Epetra_Import import;
  Epetra_CrsMatrix matrix;
  dealii::TrilinosWrappers::PreconditionAMG multigrid;
};

MultigridSystem::MultigridSystem(const Team& team, int size, SparseRows rows,
                                 const std::vector<int>& needed, int degree) {
  start_mpi();
  trilinos_ = std::make_unique<Trilinos>(team, size, rows, needed);
  for (int row = 0; row < std::ssize(rows.columns); ++row) {
    const std::vector<int> columns = std::move(rows.columns[row]);
    const std::vector<double> values = std::move(rows.values[row]);
    check(trilinos_->matrix.InsertGlobalValues(
        trilinos_->own.GID(row), static_cast<int>(columns.size()), values.data(), columns.data()));
  }
  check(trilinos_->matrix.FillComplete());

  dealii::TrilinosWrappers::PreconditionAMG::AdditionalData settings;
  settings.higher_order_elements = degree > 1;
  settings.smoother_sweeps = 2;
  settings.aggregation_threshold = 0.02;  // Keeps aggregates from spanning a jump in conductivity.
  trilinos_->multigrid.initialize(trilinos_->matrix, settings);
}

MultigridSystem::~MultigridSystem() = default;

Vector MultigridSystem::multiply(const Vector& x) const {
  Vector y(x.size());
  Epetra_Vector result = view(trilinos_->own, y);
  check(trilinos_->matrix.Apply(view(trilinos_->own, x), result));
  return y;
}

Vector MultigridSystem::precondition(const Vector& x) const {
  Vector y = Vector::Zero(x.size());
  Epetra_Vector result = view(trilinos_->own, y);
  check(trilinos_->multigrid.trilinos_operator().ApplyInverse(view(trilinos_->own, x), result));
  return y;
}

Vector MultigridSystem::gather(const Vector& x) const {
  Vector y(trilinos_->wanted.NumMyElements());
  Epetra_Vector result = view(trilinos_->wanted, y);
  check(result.Import(view(trilinos_->own, x), trilinos_->import, Insert));
  return y;
}

}  // namespace fem
