#pragma once

#include <boost/pending/disjoint_sets.hpp>

namespace fem {

/// The numbers 0 ... n - 1, each in its own set at first: union_set(a, b), and find_set(a).
using DisjointSets = boost::disjoint_sets_with_storage<>;

}  // namespace fem
