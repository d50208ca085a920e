#pragma once

#include <spancover/detail/prefetch.hpp>
#include <utility>
#include <vector>

namespace spancover {

class DisjointSets {
 public:
  explicit DisjointSets(int size) : links_(size, -1) {}

  int find(int item) {
    while (links_[item] >= 0) {
      const int above = links_[item];
      if (links_[above] >= 0) links_[item] = links_[above];
      item = above;
    }
    return item;
  }

  /// Returns whether the two were apart.
  bool join(int a, int b) {
    a = find(a);
    b = find(b);
    if (a == b) return false;
    if (links_[a] > links_[b]) std::swap(a, b);
    links_[a] += links_[b];
    links_[b] = a;
    return true;
  }

  void prefetch(int item) const { detail::prefetch(&links_[item]); }

  [[nodiscard]] bool is_alone(int item) const { return links_[item] == -1; }

 private:
  std::vector<int> links_;  ///< The item above, or at a root the negated size of the set.
};

}  // namespace spancover
