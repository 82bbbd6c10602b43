#pragma once

#include <string>

#include "homogenization/methods/expansion.hpp"

// `input` is what the formula depends on. It holds no free text, so it is safe in comments.
namespace homogenization {

[[nodiscard]] std::string expansion_as_text(const Expansion& expansion, const Record& input);
[[nodiscard]] std::string expansion_as_json(const Expansion& expansion, const Record& input);

/// An align* environment; needs amsmath.
[[nodiscard]] std::string expansion_as_latex(const Expansion& expansion, const Record& input);

/// One line that says what the formula is of.
[[nodiscard]] std::string expansion_caption(const Expansion& expansion, const Record& input);

}  // namespace homogenization
