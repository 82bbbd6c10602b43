#include "homogenization/sample/label_range.hpp"

#include "homogenization/input/number.hpp"
#include "homogenization/input/words.hpp"

namespace homogenization {

std::optional<LabelRange> LabelRange::of(std::string_view label) {
  const std::string word = lower_case(label);
  if (word == "true" || word == "false") return of(word == "true" ? "1" : "0");
  if (const auto number = parse_number(word)) return LabelRange{*number, *number};
  for (const std::string_view dash : {"-", "\u2013"}) {
    for (std::size_t at = word.find(dash, 1); at != std::string::npos;
         at = word.find(dash, at + 1)) {
      const auto first = parse_number(word.substr(0, at));
      const auto last = parse_number(word.substr(at + dash.size()));
      if (first && last) return LabelRange{*first, *last};
    }
  }
  return std::nullopt;
}

}  // namespace homogenization
