#pragma once

#include <optional>
#include <string>

namespace homogenization {

/// A formula counts as valid where it is within 1% of the truth. Warns unless `value` is sure to
/// be, when the truth is within `uncertainty` of `expected`.
[[nodiscard]] std::optional<std::string> range_warning(double value, double expected,
                                                       double uncertainty);

}  // namespace homogenization
