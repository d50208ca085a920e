#pragma once

#include <algorithm>
#include <bit>
#include <span>
#include <spancover/graph.hpp>
#include <vector>

#include "core/numbers.hpp"

namespace spancover {

inline constexpr int block_bits = 6;

/// The least value over any run of blocks, in two reads.
template <class T>
class BlockMinima {
 public:
  BlockMinima() = default;

  /// `values` has one for each place.
  explicit BlockMinima(std::span<const T> values)
      : blocks_{(count_of(values) >> block_bits) + 1},
        table_(
            static_cast<std::size_t>(blocks_) * std::bit_width(static_cast<unsigned>(blocks_)) + 1,
            std::numeric_limits<T>::max()) {
    for (int i = 0; i < count_of(values); ++i) {
      table_[1 + (i >> block_bits)] = std::min(table_[1 + (i >> block_bits)], values[i]);
    }
    T* row = &table_[1];
    for (int width = 1; 2 * width <= blocks_; width *= 2, row += blocks_) {
      for (int i = 0; i + 2 * width <= blocks_; ++i)
        row[blocks_ + i] = std::min(row[i], row[i + width]);
    }
  }

  /// Over the blocks strictly between two; the largest T if there are none.
  [[nodiscard]] T between(int first, int last) const {
    const int count = last - first - 1;
    const auto row =
        static_cast<int>(std::bit_width(static_cast<unsigned>(std::max(count, 1)))) - 1;
    const int start = count > 0 ? row * blocks_ + first + 2 : 0;
    return std::min(table_[start], table_[count > 0 ? start + count - (1 << row) : 0]);
  }

  [[nodiscard]] std::size_t bytes() const { return table_.size() * sizeof(T); }

 private:
  int blocks_ = 0;
  std::vector<T> table_;  ///< Entry 0 stands for no block; then row k covers 2^k blocks.
};

/// One forest, by places in preorder. The lowest common ancestor of two places is the earliest
/// parent of the places after the first, up to the second.
class ForestIndex {
 public:
  ForestIndex() = default;

  /// `weights` has the weight of each vertex's edge to its parent. Fills `places`.
  ForestIndex(std::span<const Vertex> parents, std::span<const double> weights,
              std::vector<int>& places);

  /// The place of the lowest common ancestor; -1 between two trees of the forest.
  [[nodiscard]] int ancestor(int a, int b) const {
    if (a == b) return a;
    const int first = std::min(a, b) + 1;
    const int last = std::max(a, b);
    const int first_block = first >> block_bits;
    const int last_block = last >> block_bits;
    if (first_block == last_block) return earliest_parent(first, last + 1);
    return std::min({earliest_parent(first, (first_block + 1) << block_bits),
                     earliest_parent(last_block << block_bits, last + 1),
                     minima_.between(first_block, last_block)});
  }

  /// Right to its last digit.
  [[nodiscard]] double depth(int place) const { return depths_[place]; }
  /// -1 for a root.
  [[nodiscard]] int parent(int place) const { return parents_[place]; }

  [[nodiscard]] std::size_t bytes() const {
    return depths_.size() * (sizeof(double) + sizeof(int)) + minima_.bytes();
  }

 private:
  [[nodiscard]] int earliest_parent(int first, int end) const {
    int least = std::numeric_limits<int>::max();
    for (int i = first; i < end; ++i) least = std::min(least, parents_[i]);
    return least;
  }

  std::vector<double> depths_;
  std::vector<int> parents_;
  BlockMinima<int> minima_;
};

}  // namespace spancover
