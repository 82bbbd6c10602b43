#pragma once

#include <iosfwd>
#include <optional>
#include <string>

#include "homogenization/sweep/ranks.hpp"
#include "homogenization/sweep/work_list.hpp"

namespace homogenization {

/// For tasks of an srun without an MPI plugin, which cannot talk: this one's share.
[[nodiscard]] std::optional<Shard> srun_shard();

/// Every rank calls this and computes, and a thread of the root hands out tasks as they come free.
/// Returns, on the root, why the work stopped early, if it did.
[[nodiscard]] std::optional<std::string> run_with_mpi(const WorkList& work, const Ranks& ranks,
                                                      std::ostream& log);

}  // namespace homogenization
