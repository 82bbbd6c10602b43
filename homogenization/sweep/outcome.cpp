#include "homogenization/sweep/outcome.hpp"

#include <fmt/format.h>

#include <cmath>

#include "homogenization/input/number.hpp"
#include "homogenization/input/words.hpp"
#include "homogenization/output/csv.hpp"
#include "homogenization/output/result_columns.hpp"

namespace homogenization {

Outcome Outcome::of(const Result& result) {
  Record columns = result_columns(result);
  columns += appended_columns(result);
  std::string values = csv_row(columns);
  values.pop_back();
  return {result.converged.value_or(true) ? Status::ok : Status::not_converged,
          fmt::format("{}", fmt::join(result.warnings, "; ")), values};
}

double Outcome::number(std::size_t column) const {
  const auto cells = split(values, ',');
  return column < cells.size() ? parse_number(cells[column]).value_or(NAN) : NAN;
}

}  // namespace homogenization
