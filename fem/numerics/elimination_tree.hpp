#pragma once

#include <vector>

namespace fem {

/// One step of a multifrontal elimination: sum some blocks, and eliminate the unknowns that occur
/// in no other. What remains is a new block, numbered after the elements and the earlier fronts.
struct Front {
  std::vector<int> blocks;
  std::vector<int> eliminated;  ///< In the order of elimination, as is `kept`.
  std::vector<int> kept;
};

/// Orders the elimination of unknowns 0 ... count - 1, given those of each element, so that each
/// step adds the least fill per unknown eliminated, which halves the work of minimum degree on
/// graded meshes. Unknowns that occur in the same elements move together, so the cost does not grow
/// with the elements' degree.
[[nodiscard]] std::vector<Front> plan_elimination(int count,
                                                  const std::vector<std::vector<int>>& elements);

}  // namespace fem
