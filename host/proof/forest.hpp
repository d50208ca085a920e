#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "core/numbers.hpp"

namespace spancover {

/// Places in the instance's edge list, at a bit for each.
class Forest {
 public:
  void add(int edge) {
    if (edge / word_bits >= count_of(words_)) words_.resize(edge / word_bits + 1);
    words_[edge / word_bits] |= std::uint64_t{1} << (edge % word_bits);
  }

  void add(std::span<const int> edges) {
    for (const int edge : edges) add(edge);
  }

  [[nodiscard]] bool has(int edge) const {
    return edge / word_bits < count_of(words_) &&
           (words_[edge / word_bits] >> (edge % word_bits) & 1U) != 0;
  }

  /// In order.
  [[nodiscard]] std::vector<int> edges() const {
    std::vector<int> list;
    for (int i = 0; i < count_of(words_); ++i) {
      for (std::uint64_t word = words_[i]; word != 0; word &= word - 1)
        list.push_back(i * word_bits + std::countr_zero(word));
    }
    return list;
  }

  friend bool operator==(const Forest&, const Forest&) = default;

 private:
  static constexpr int word_bits = 64;

  std::vector<std::uint64_t> words_;
};

}  // namespace spancover
