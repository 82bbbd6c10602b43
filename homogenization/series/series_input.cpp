#include "homogenization/series/series_input.hpp"

#include <fmt/core.h>

#include "homogenization/input/text_file.hpp"
#include "homogenization/input/words.hpp"

namespace homogenization {
namespace {

/// Shorter decimals, such as 0.125, are taken as exact.
constexpr int least_rounded_digits = 6;

std::optional<std::vector<Wide>> parse_list(const std::string& text) {
  std::vector<Wide> values;
  for (const std::string_view part : split(text, ',')) {
    const auto value = parse_wide(part);
    if (!value) return std::nullopt;
    values.push_back(*value);
  }
  return values;
}

}  // namespace

std::vector<Wide> SeriesInput::numbers(Findings& findings, bool is_sequence) {
  NumberList list = parse_coefficients(text, name, is_sequence);
  digits = std::max(digits, list.digits);
  findings.facts.emplace_back(is_sequence ? "terms" : "coefficients",
                              static_cast<int>(list.values.size()));
  if (!list.skipped.empty()) findings.facts.emplace_back("skipped_lines", list.skipped);
  findings.warnings.insert(findings.warnings.end(), list.warnings.begin(), list.warnings.end());
  return std::move(list.values);
}

Wide SeriesInput::noise() const {
  const Wide least("1e-112");
  if (!options.has("noise")) {
    return digits < least_rounded_digits
               ? least
               : std::max(least, pow(Wide(10), 1 - std::min(digits, 200)));
  }
  const Wide given = number("noise", 0);
  if (signbit(given) || given >= 1)
    throw options.error("noise", "must be a relative error from 0 to below 1");
  return std::max(least, given);
}

std::vector<Wide> SeriesInput::at_infinity(Findings& findings) {
  if (!options.has("infinity")) {
    throw InputError(
        "--infinity is missing; give the terms b0, b1, ... of x^power (b0 + b1/x + ...), as a list "
        "or a file");
  }
  const std::string& given = options.at("infinity").text;
  if (auto list = parse_list(given)) return *list;
  NumberList list = parse_coefficients(read_text_file(given, max_table_bytes), given);
  digits = std::max(digits, list.digits);
  if (!list.skipped.empty()) findings.facts.emplace_back("skipped_lines_at_infinity", list.skipped);
  findings.warnings.insert(findings.warnings.end(), list.warnings.begin(), list.warnings.end());
  return std::move(list.values);
}

std::vector<Wide> SeriesInput::points() const {
  if (!options.has("at")) return {};
  if (auto list = parse_list(options.at("at").text)) return *list;
  throw options.error("at", "must be finite numbers, separated by commas");
}

Wide SeriesInput::number(std::string_view option, int otherwise) const {
  if (!options.has(option)) return otherwise;
  if (const auto value = parse_wide(options.at(option).text)) return *value;
  throw options.error(option, "must be a finite number or a fraction");
}

int SeriesInput::whole_number(std::string_view option, int otherwise, int least, int most) const {
  const Wide value = number(option, otherwise);
  if (options.has(option) && (value < least || value > most || floor(value) != value)) {
    throw options.error(
        option, fmt::format("must be a whole number from {} to the limit of {}", least, most));
  }
  return static_cast<int>(value);
}

}  // namespace homogenization
