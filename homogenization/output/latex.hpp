#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace homogenization {

/// For pdflatex without packages, which has Latin and Greek letters; others show as their code.
[[nodiscard]] std::string escape_latex(std::string_view text);

/// The same, with the symbols of symbols.hpp.
[[nodiscard]] std::string latex_text(std::string_view text);

/// For math mode, from "1.2e-05", "< 3e-09" or "-inf".
[[nodiscard]] std::string latex_number(std::string text);

/// From its coefficients as text, in ascending powers; broken into lines for an align*.
[[nodiscard]] std::string latex_polynomial(const std::vector<std::string>& coefficients,
                                           const std::string& x);

/// An align* environment that may break across pages; needs amsmath.
[[nodiscard]] std::string latex_equations(const std::vector<std::string>& lines);

}  // namespace homogenization
