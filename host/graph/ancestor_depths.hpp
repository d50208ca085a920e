#pragma once

#include <array>
#include <cassert>
#include <cstdint>
#include <spancover/detail/vectorised.hpp>

#include "graph/block_minima.hpp"

namespace spancover {

/// The depth of common ancestors in a forest whose vertices have places in preorder. The lowest
/// common ancestor of all the places from one to another is the shallowest parent of those after
/// the first.
template <class Depth>
class AncestorDepths {
 public:
  static constexpr int block_bits = 4;
  using Minima = BlockMinima<Depth, block_bits>;

  AncestorDepths() = default;

  /// By place. What a root gives here is the answer for places in different trees.
  explicit AncestorDepths(std::vector<Depth> parent_depths)
      : parent_depths_{std::move(parent_depths)} {
    const std::size_t size = parent_depths_.size();
    parent_depths_.resize((size / block_size + 1) * block_size, std::numeric_limits<Depth>::max());
    records_.resize(parent_depths_.size());
    detail::vectorised([&] {
      for (std::size_t start = 0; start < size; start += block_size) record_block(start);
    });
    minima_ = Minima{std::span{parent_depths_}.first(size)};
  }

  [[nodiscard]] Depth of_parent(int place) const { return parent_depths_[place]; }

  [[nodiscard]] Depth shared(int first, int last) const {
    assert(first < last && last < count_of(records_));
    const int next = first + 1;
    return std::min({least_in_block(next, std::min(last, next | (block_size - 1))),
                     least_in_block(std::max(next, last & -block_size), last),
                     minima_.between(next >> block_bits, last >> block_bits)});
  }

  /// Its blocks between two places give a cheaper upper bound of shared().
  [[nodiscard]] const Minima& minima() const { return minima_; }

 private:
  static constexpr int block_size = 1 << block_bits;

  void record_block(std::size_t start) {
    std::array<Depth, block_size> depths;
    std::copy_n(&parent_depths_[start], block_size, depths.begin());
    std::array<unsigned, block_size> below{};  // For each place, the places with lesser depths.
    for (int i = 0; i < block_size; ++i) {
      const Depth other = depths[i];
#pragma GCC unroll 1
      for (int place = 0; place < block_size; ++place)
        below[place] |= unsigned{other < depths[place]} << i;
    }
    unsigned records = 0;
    for (int place = 0; place < block_size; ++place) {
      records = (records & below[place]) | 1U << place;
      records_[start + place] = static_cast<std::uint16_t>(records);
    }
  }

  [[nodiscard]] Depth least_in_block(int first, int last) const {
    const unsigned from_first = records_[last] >> (first & (block_size - 1));
    return parent_depths_[first + std::countr_zero(from_first)];
  }

  std::vector<Depth> parent_depths_;
  /// For each place, a bit for each place of its block that is below all later ones up to it.
  std::vector<std::uint16_t> records_;
  Minima minima_;
};

}  // namespace spancover
