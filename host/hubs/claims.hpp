#pragma once

#include <atomic>

#include "hubs/hub.hpp"

namespace spancover {

/// A set of forests, at a bit for each.
using ForestSet = std::vector<std::uint64_t>;
inline constexpr int forests_per_word = 64;

/// The first from `forest` on. A set holds all forests beyond its last word.
inline int next_in(const ForestSet& set, int forest) {
  for (; forest / forests_per_word < count_of(set);
       forest = (forest | (forests_per_word - 1)) + 1) {
    const std::uint64_t rest = set[forest / forests_per_word] >> (forest % forests_per_word);
    if (rest != 0) return forest + std::countr_zero(rest);
  }
  return forest;
}

/// Which forests have given each vertex to a hub. One word tells that for 64 forests, so a hub
/// tries them all at once.
class Claims {
 public:
  explicit Claims(Vertex vertex_count) : vertex_count_{vertex_count} {}

  void make_room_for(int forests) {
    while (count_of(groups_) * forests_per_word < forests) groups_.emplace_back(vertex_count_);
  }

  /// Many threads may claim at once, while none looks.
  void claim(Vertex vertex, int forest) {
    const std::uint64_t bit = std::uint64_t{1} << (forest % forests_per_word);
    std::atomic_ref{groups_[forest / forests_per_word][vertex]}.fetch_or(bit,
                                                                         std::memory_order_relaxed);
  }

  /// The forests in which the paths of the hub's first demand are free, and those of many others.
  /// All forests beyond the set's end are empty.
  [[nodiscard]] ForestSet forests_with_room(const Hub& hub) const;

  /// Leaves the hub only the demands whose paths are free in a forest, and its preorder only the
  /// nodes that those need.
  void fit(Hub& hub, int forest) const;

 private:
  /// For each node, the forests of one group that have claimed a vertex of its path.
  [[nodiscard]] std::vector<std::uint64_t> blockers(const Hub& hub, int group) const;

  Vertex vertex_count_;
  std::vector<std::vector<std::uint64_t>> groups_;  ///< Of 64 forests: a word for each vertex.
};

}  // namespace spancover
