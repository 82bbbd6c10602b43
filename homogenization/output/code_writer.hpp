#pragma once

#include <string>

#include "homogenization/methods/expansion.hpp"

namespace homogenization {

enum class Language { python, cpp };

/// A self-contained function conductivity(c, gap), whose gap is optional and keeps the digits that
/// c loses near contact. `caption` becomes its comment.
[[nodiscard]] std::string expansion_as_code(const Expansion& expansion, const std::string& caption,
                                            Language language);

}  // namespace homogenization
