#pragma once

#include <iosfwd>

#include "homogenization/methods/result.hpp"
#include "homogenization/problem/problem.hpp"

// Methods for meshes and images. They read the file, so they may throw InputError.
namespace homogenization {

[[nodiscard]] Result sample_fem(const Problem& problem);
[[nodiscard]] FieldOutcome write_sample_field(const Problem& problem, const Result& result,
                                              std::ostream& out);

// From the phases' fractions alone.
[[nodiscard]] Result sample_wiener(const Problem& problem);
[[nodiscard]] Result sample_hashin_shtrikman(const Problem& problem);
[[nodiscard]] Result sample_maxwell(const Problem& problem);
[[nodiscard]] Result sample_bruggeman(const Problem& problem);

}  // namespace homogenization
