#pragma once

#include <cstddef>
#include <map>

namespace homogenization {

/// Remembers costly values, in bounded memory.
template <typename Key, typename Stored>
class Memo {
 public:
  /// The reference holds until the next call.
  template <typename Compute>
  const Stored& get(const Key& key, const Compute& compute) {
    if (const auto known = values_.find(key); known != values_.end()) return known->second;
    if (values_.size() >= capacity) values_.clear();
    return values_.emplace(key, compute()).first->second;
  }

 private:
  static constexpr std::size_t capacity = 16384;
  std::map<Key, Stored> values_;
};

}  // namespace homogenization
