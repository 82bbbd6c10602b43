#pragma once

#include <optional>

#include "homogenization/sweep/ledger.hpp"
#include "homogenization/sweep/sweep_folder.hpp"

// A mean over random cells is no task of its own. Its cells are a second study, in a folder within
// the first one's, so they spread over the workers and resume one by one.
namespace homogenization {

/// That study, with a point for each seed; nothing if `study` has no such means.
[[nodiscard]] std::optional<Settings> single_cells(const Study& study);

/// `statuses`, with the means as if they were finished.
[[nodiscard]] std::vector<Status> without_means(const Study& study, std::vector<Status> statuses);

/// Records each open mean all of whose cells are in the folder `cells`.
void record_means(const Study& study, const SweepFolder& folder, const Ledger& ledger,
                  const SweepFolder& cells);

}  // namespace homogenization
