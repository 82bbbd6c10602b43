#include "homogenization/output/comparison_writer.hpp"

#include <fmt/format.h>

#include <cmath>

#include "homogenization/output/csv.hpp"
#include "homogenization/output/digits.hpp"
#include "homogenization/output/json.hpp"
#include "homogenization/output/result_columns.hpp"

namespace homogenization {
namespace {

std::string text_row(const Comparison::Row& row, const Result& reference) {
  const Result& result = row.result;
  const bool is_bounds = !result.converged && result.lower && result.upper;
  // A difference within the finite elements' own error says no more than that.
  const double resolution = reference.error_estimate.value_or(reference.solver_error.value_or(0));
  std::string difference = fmt::format("{:+.1e}", row.difference);
  if (std::abs(row.difference) < resolution) difference = "< " + rounded_up(resolution, 1);
  if (&result == &reference) difference = "";

  std::vector<std::string> notes = result.warnings;
  if (is_bounds) {
    notes.insert(
        notes.begin(),
        fmt::format("{}from {} to {}", result.error_kind == ErrorKind::bound ? "" : "estimated ",
                    rounded_down(*result.lower, 8), rounded_up(*result.upper, 8)));
  }
  for (std::string& note : notes) note = note.substr(0, note.find("; compare with"));
  const char* relation = result.error_kind == ErrorKind::bound ? "<=" : "~";
  const std::string error =
      result.error_estimate ? relation + rounded_up(*result.error_estimate, 2) : "";
  const std::string line = fmt::format("{:<17} {:<18} {:<9} {:<9} {:<8.2g} {}", result.method,
                                       result.error_estimate && !is_bounds
                                           ? supported_digits(result.k, *result.error_estimate)
                                           : fmt::format("{:.10g}", result.k),
                                       error, difference, result.seconds, fmt::join(notes, "; "));
  return line.substr(0, line.find_last_not_of(' ') + 1) + "\n";
}

std::string as_text(const Comparison& comparison, const Record& input) {
  std::string text = input_summary(input);
  text += fmt::format("\n{:<17} {:<18} {:<9} {:<9} {:<8} {}\n", "method", "k", "error", "vs fem",
                      "seconds", "notes");
  for (const auto& row : comparison.rows) text += text_row(row, comparison.rows[0].result);
  if (!comparison.skipped.empty()) text += "\nNot applicable:\n";
  for (const auto& [method, reason] : comparison.skipped) {
    text += fmt::format("{:<17} {}\n", method, reason);
  }
  return text;
}

std::string as_json(const Comparison& comparison, const Record& input) {
  Json object{{"results", Json::array()}, {"not_applicable", Json::array()}};
  for (const auto& [result, difference] : comparison.rows) {
    object["results"].emplace_back(to_json(result))["difference"] = to_json(Value(difference));
  }
  for (const auto& [method, reason] : comparison.skipped) {
    object["not_applicable"].push_back({{"method", method}, {"reason", reason}});
  }
  return json_document(std::move(object), input);
}

std::string as_csv(const Comparison& comparison, const Record& input) {
  std::string text;
  for (const auto& [result, difference] : comparison.rows) {
    Record row = input;
    const Record later = take_appended_inputs(row);
    row.push_back({"method", result.method});
    row += result_columns(result);
    row.push_back({"difference", difference});
    row.push_back({"note", fmt::format("{}", fmt::join(result.warnings, "; "))});
    row += appended_columns(result);
    row += later;
    text += (text.empty() ? csv_header(row) : "") + csv_row(row);
  }
  return text;
}

}  // namespace

std::string format_comparison(const Comparison& comparison, const Record& input, Format format) {
  if (format == Format::text) return as_text(comparison, input);
  return format == Format::json ? as_json(comparison, input) : as_csv(comparison, input);
}

}  // namespace homogenization
