#pragma once

#include "homogenization/cli/command.hpp"

namespace homogenization {

/// `homogenize invert --measurements`
[[nodiscard]] Exit run_fit(const Invocation& call);

}  // namespace homogenization
