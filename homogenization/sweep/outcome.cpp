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

std::map<std::string_view, double> Outcome::numbers() const {
  static const Record columns = [] {
    Record all = result_columns({});
    return all += appended_columns({});
  }();
  const auto cells = split(values, ',');
  std::map<std::string_view, double> found;
  for (std::size_t i = 0; i < std::min(cells.size(), columns.size()); ++i) {
    if (!cells[i].empty())
      found[columns[i].name] = parse_number(cells[i]).value_or(cells[i] == "true" ? 1 : 0);
  }
  return found;
}

}  // namespace homogenization
