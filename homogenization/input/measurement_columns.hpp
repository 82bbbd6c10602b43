#pragma once

#include <string>
#include <vector>

#include "homogenization/input/column_names.hpp"
#include "homogenization/input/table_text.hpp"

namespace homogenization {

struct MeasurementColumn : Heading {
  std::string title;  ///< As written, or its number.
};

/// Finds the header among the rows or the comments, and removes it and the lines above it from the
/// rows; those that it does not use go to the comments. Exactly one column is the
/// abscissa and one is k, except that a digitiser's pairs X and Y may repeat.
///
/// `named` overrides the headings, as in "x=wt%; k=3".
/// @throws InputError with the columns seen.
[[nodiscard]] std::vector<MeasurementColumn> take_columns(TableText& table, const std::string& name,
                                                          std::string_view x_name,
                                                          const std::string& named);

/// Fractions by volume and by mass stand for each other.
[[nodiscard]] bool is_abscissa(const MeasurementColumn& column, std::string_view x_name);

}  // namespace homogenization
