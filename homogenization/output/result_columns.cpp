#include "homogenization/output/result_columns.hpp"

namespace homogenization {

std::string entry_name(std::size_t i, std::size_t j) { return {'k', '_', "xyz"[i], "xyz"[j]}; }

Value error_kind_of(const Result& result) {
  if (!result.error_kind) return {};
  return std::string(result.error_kind == ErrorKind::bound ? "bound" : "estimate");
}

Record result_columns(const Result& result) {
  Record record{{"k", result.k},
                {"error_estimate", value_or_null(result.error_estimate)},
                {"converged", value_or_null(result.converged)},
                {"lower", value_or_null(result.lower)},
                {"upper", value_or_null(result.upper)},
                {"k_axial", value_or_null(result.k_axial)}};
  for (std::size_t i = 0; i < 3; ++i) {
    for (std::size_t j = i; j < 3; ++j) {
      record.push_back(
          {entry_name(i, j), j < result.tensor.size() ? Value(result.tensor[i][j]) : Value()});
    }
  }
  record.push_back({"seconds", result.seconds});
  return record;
}

Record appended_columns(const Result& result) { return {{"error_kind", error_kind_of(result)}}; }

}  // namespace homogenization
