#include "homogenization/output/result_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "homogenization/input/words.hpp"
#include "homogenization/output/csv.hpp"
#include "homogenization/output/digits.hpp"
#include "homogenization/output/json.hpp"
#include "homogenization/output/result_columns.hpp"
#include "homogenization/version.hpp"

namespace homogenization {
namespace {

constexpr int formula_digits = 10;

std::string labelled(std::string_view label, const std::string& text) {
  return fmt::format("{:<10} {}\n", label, text);
}

std::string listed(const Record& record, const char* between = " ") {
  std::vector<std::string> parts;
  for (const Field& field : record) {
    if (field.name == "title" || field.name == "method") continue;
    const auto* number = std::get_if<double>(&field.value);
    parts.push_back(
        fmt::format("{}{}{}", field.name, between,
                    number != nullptr ? fmt::format("{:.7g}", *number) : to_text(field.value)));
  }
  return on_one_line(fmt::format("{}", fmt::join(parts, ", ")));
}

/// A number of the result, whose error is `scale` times that of k.
std::string shown(const Result& result, double value, double scale = 1) {
  if (result.error_estimate) return with_margin(value, *result.error_estimate * scale);
  if (result.solver_error) return supported_digits(value, *result.solver_error * scale);
  return fmt::format("{:.{}g}", value, formula_digits);
}

std::string error_text(const Result& result) {
  if (result.solver_error) {
    return fmt::format("iteration: about {} of k{}; the grid's own error is separate: {}",
                       rounded_up(*result.solver_error, 2),
                       *result.converged ? "" : " (tolerance NOT reached)",
                       result.error_estimate ? "about " + rounded_up(*result.error_estimate, 2)
                                             : "see --estimate-error");
  }
  if (!result.error_estimate) return "not estimated by this formula";
  if (*result.error_estimate == 0) return "none: the value is exact";
  const bool is_bound = result.error_kind == ErrorKind::bound;
  return fmt::format("{} {} of k{}{}", is_bound ? "at most" : "about",
                     rounded_up(*result.error_estimate, 2), is_bound ? "" : ", by an estimate",
                     result.converged.value_or(true) ? "" : " (tolerance NOT reached)");
}

/// Nothing if the tensor is k times the identity.
std::string tensor_text(const Result& result) {
  const auto& tensor = result.tensor;
  std::string text;
  bool is_isotropic = true;
  for (std::size_t i = 0; i < tensor.size(); ++i) {
    for (std::size_t j = i; j < tensor.size(); ++j) {
      const double entry = tensor[i][j];
      is_isotropic = is_isotropic && entry == (i == j ? result.k : 0);
      // An entry's error is relative to the diagonal's entries in its row and column.
      const double scale =
          i == j || entry == 0 ? 1 : std::sqrt(tensor[i][i] * tensor[j][j]) / std::abs(entry);
      text += labelled(entry_name(i, j), shown(result, entry, scale));
    }
  }
  std::vector<std::string> values;
  for (const auto& principal : result.principal) {
    const double scale = principal.value > 0 && std::isfinite(result.k)
                             ? result.principal[0].value / principal.value
                             : 1;
    const std::string digits = shown(result, principal.value, scale);
    values.push_back(digits.substr(0, digits.find(' ')));
  }
  return is_isotropic ? ""
                      : text + labelled("principal", fmt::format("{}", fmt::join(values, ", ")));
}

std::string as_text(const Result& result, const Record& input) {
  std::string text = input_summary(input);
  if (!result.size.empty()) {
    text += labelled("size", listed(result.size)) +
            labelled("fractions", listed(result.fractions, ": "));
  }
  const std::string details = listed(result.details);
  text += labelled("method", fmt::format("{}{}{}, {:.2g} s", result.method,
                                         details.empty() ? "" : ", ", details, result.seconds));
  text += labelled("k", shown(result, result.k));
  text += labelled("error", error_text(result));
  const bool margin_says_it = result.converged.value_or(false);
  if (result.lower && result.upper && !margin_says_it) {
    const char* remark = result.error_kind == ErrorKind::estimate ? " (estimated)" : "";
    text += labelled("lower", rounded_down(*result.lower, formula_digits) + remark);
    text += labelled("upper", rounded_up(*result.upper, formula_digits) + remark);
  }
  text += tensor_text(result);
  if (result.k_axial) {
    text += labelled("k_axial", fmt::format("{:.12g} (along the fibres)", *result.k_axial));
  }
  return text;
}

}  // namespace

std::string input_summary(const Record& input) {
  const auto title = std::ranges::find(input, "title", &Field::name);
  // A title must not steer the terminal, or forge a line of the result.
  const std::string name = title == input.end() ? "" : on_one_line(to_text(title->value));
  return (name.empty() ? "" : labelled("title", name)) + labelled("input", listed(input));
}

std::string format_result(const Result& result, const Record& input, Format format) {
  if (format == Format::text) return as_text(result, input);
  if (format == Format::json) return json_document(to_json(result), input);
  Record row = input;
  for (const Field& field : result_columns(result)) row.push_back(field);
  row.push_back({"version", version()});
  for (const Field& field : appended_columns(result)) row.push_back(field);
  return csv_header(row) + csv_row(row);
}

}  // namespace homogenization
