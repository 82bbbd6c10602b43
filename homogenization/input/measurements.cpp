#include "homogenization/input/measurements.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "homogenization/input/number.hpp"
#include "homogenization/input/parameters.hpp"
#include "homogenization/input/table_text.hpp"
#include "homogenization/input/text_file.hpp"
#include "homogenization/input/words.hpp"

namespace homogenization {
namespace {

struct Column {
  std::string name;
  bool in_percent = false;
  bool is_by_mass = false;
};

/// "Volume fraction (%)" is the column fraction, in percent.
Column column_of(const std::string& heading) {
  static const std::map<std::string, std::vector<std::string>> synonyms{
      {"fraction", {"c", "phi", "volume_fraction"}},
      {"wavenumber", {"q"}},
      {"k", {"conductivity", "thermal_conductivity", "measured", "k_eff", "k_measured"}},
      {"uncertainty", {"error", "err", "sigma", "dk", "sd", "std", "stdev", "standard_deviation"}},
      {"label", {"name", "sample", "source"}}};
  std::string name =
      lower_case(trimmed(std::string_view(heading).substr(0, heading.find_first_of("([%"))));
  std::ranges::replace_if(
      name, [](char c) { return c == ' ' || c == '-'; }, '_');
  for (const auto& [meaning, others] : synonyms) {
    if (std::ranges::count(others, name) > 0) name = meaning;
  }
  const auto has = [&](const char* part) {
    return lower_case(heading).find(part) != std::string::npos;
  };
  return {name, has("%"),
          name == "fraction" &&
              (has("wt") || has("weight") || has("mass") || has("w/w") || has("phr"))};
}

std::vector<Column> columns_of(const TableRow& row) {
  std::vector<Column> columns;
  for (const std::string& cell : row.cells) columns.push_back(column_of(cell));
  return columns;
}

bool is_numbers(const TableRow& row) {
  return std::ranges::all_of(row.cells,
                             [](const auto& cell) { return parse_proportion(cell).has_value(); });
}

bool is_condition(const std::string& name) {
  const auto table = parameters();
  const auto found = std::ranges::find(table, name, &Parameter::name);
  return found != table.end() && found->describes_cell();
}

/// The header's columns. Removes it, and the title above it, from `rows`.
std::vector<Column> take_header(std::vector<TableRow>& rows, const std::string& name,
                                std::string_view x_name) {
  for (auto row = rows.begin(); row != rows.end() && !(is_numbers(*row) && row->cells.size() > 1);
       ++row) {
    std::vector<Column> columns = columns_of(*row);
    const auto count = [&](std::string_view wanted) {
      return std::ranges::count(columns, wanted, &Column::name);
    };
    if (count("k") == 0 || count(x_name) == 0) continue;
    if (count("k") > 1 || count(x_name) > 1 || count("uncertainty") > 1) {
      throw InputError(
          fmt::format("{}:{}: two columns mean the same; rename one", name, row->line));
    }
    if (std::ranges::any_of(columns, &Column::is_by_mass)) {
      throw InputError(
          fmt::format("{}:{}: the fraction is by mass, and must be by volume: 1 / (1 + (1/w - 1) "
                      "rho_filler / rho_matrix)",
                      name, row->line));
    }
    rows.erase(rows.begin(), row + 1);
    return columns;
  }
  if (!rows.empty() && is_numbers(rows[0]) && rows[0].cells.size() <= 3) {
    return {{std::string(x_name)}, {"k"}, {"uncertainty"}};
  }
  throw InputError(fmt::format("{}: found no header with the columns '{}' and 'k'", name, x_name));
}

Measurement measurement_of(const TableRow& row, const std::vector<Column>& columns,
                           const std::string& name, std::string_view x_name) {
  const std::string place = fmt::format("{}:{}", name, row.line);
  if (row.cells.size() > columns.size()) {
    throw InputError(
        fmt::format("{}: {} cells under {} columns; is a decimal comma taken for a separator?",
                    place, row.cells.size(), columns.size()));
  }
  Settings cells;
  Measurement measurement{};
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    const auto& [column, in_percent, is_by_mass] = columns[i];
    if (row.cells[i].empty()) continue;
    const Setting cell{row.cells[i] + (in_percent && !row.cells[i].ends_with('%') ? "%" : ""),
                       fmt::format("{}: {}", place, column)};
    cells.set(column, cell);
    if (column != x_name && is_condition(column)) measurement.conditions.set(column, cell);
  }
  for (const std::string_view needed : {x_name, std::string_view("k")}) {
    if (!cells.has(needed))
      throw InputError(fmt::format("{}: the value of {} is missing", place, needed));
  }
  const auto amount = [&](const char* column, bool may_be_percent) {
    const std::string& text = cells.at(column).text;
    const auto value = may_be_percent ? parse_proportion(text) : parse_number(text);
    if (!(value >= 0) || std::isinf(*value))
      throw cells.error(column, "must be a finite number of at least 0");
    return *value * (text.ends_with('%') ? measurement.k : 1);
  };
  measurement.x = cells.required_number(x_name);
  measurement.k = amount("k", false);
  if (cells.has("uncertainty")) measurement.uncertainty = amount("uncertainty", true);
  measurement.label = cells.has("label") ? cells.at("label").text : "measured";
  if (measurement.label.find(undecodable) != std::string::npos) {
    throw cells.error("label", "is in an unknown encoding; save the file as UTF-8");
  }
  return measurement;
}

}  // namespace

std::vector<Measurement> parse_measurements(const std::string& text, const std::string& name,
                                            std::string_view x_name) {
  std::vector<TableRow> rows = split_table(text, name);
  if (text.find_first_of("0123456789") == std::string::npos)
    throw InputError(name + ": holds no numbers");
  const std::vector<Column> columns = take_header(rows, name, x_name);
  if (rows.empty()) throw InputError(fmt::format("{}: there are no rows under the header", name));
  std::vector<Measurement> measurements;
  measurements.reserve(rows.size());
  for (const TableRow& row : rows)
    measurements.push_back(measurement_of(row, columns, name, x_name));
  return measurements;
}

std::vector<Measurement> read_measurements(const std::filesystem::path& path,
                                           std::string_view x_name) {
  return parse_measurements(read_text_file(path, max_table_bytes), path.string(), x_name);
}

}  // namespace homogenization
