#pragma once

#include <algorithm>
#include <bit>
#include <span>
#include <utility>
#include <vector>

#include "core/numbers.hpp"

namespace spancover {

/// The least value over any run of blocks of 2^block_bits places, in two reads.
template <class T, int block_bits>
class BlockMinima {
 public:
  BlockMinima() = default;

  /// `values` has one for each place.
  explicit BlockMinima(std::span<const T> values)
      : blocks_{(count_of(values) >> block_bits) + 1},
        table_(
            static_cast<std::size_t>(blocks_) * std::bit_width(static_cast<unsigned>(blocks_)) + 1,
            std::numeric_limits<T>::max()) {
    for (int first = 0; first < count_of(values); first += 1 << block_bits) {
      const int count = std::min(1 << block_bits, count_of(values) - first);
      T least = values[first];
      for (const T value : values.subspan(first, count)) least = std::min(least, value);
      table_[1 + (first >> block_bits)] = least;
    }
    T* row = &table_[1];
    for (int width = 1; 2 * width <= blocks_; width *= 2, row += blocks_) {
      for (int i = 0; i + 2 * width <= blocks_; ++i)
        row[blocks_ + i] = std::min(row[i], row[i + width]);
    }
  }

  [[nodiscard]] int block_count() const { return blocks_; }

  /// The two entries that cover the blocks strictly between two, in a table of so many `blocks`.
  /// They are found without a branch, so that a loop over many tables vectorises.
  static std::pair<int, int> locate(int first, int last, int blocks) {
    const int count = last - first - 1;
    const int row = (std::bit_cast<int>(static_cast<float>(std::max(count, 1))) >> 23) - 127;
    const int start = row * blocks + first + 2;
    const int if_any = -static_cast<int>(count > 0);
    return {start & if_any, (start + count - (1 << row)) & if_any};
  }

  [[nodiscard]] T least(int entry, int other) const {
    return std::min(T{table_[entry]}, T{table_[other]});
  }

  /// Over the blocks strictly between two; the largest T if there are none.
  [[nodiscard]] T between(int first, int last) const {
    const auto [entry, other] = locate(first, last, blocks_);
    return least(entry, other);
  }

  [[nodiscard]] std::size_t bytes() const { return table_.size() * sizeof(T); }

 private:
  int blocks_ = 0;
  std::vector<T> table_;  ///< Entry 0 stands for no block; then row k covers 2^k blocks.
};

}  // namespace spancover
