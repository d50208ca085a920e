#pragma once

#include <algorithm>
#include <atomic>
#include <bit>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/numbers.hpp"

namespace spancover {

/// Places in the instance's edge list, at a bit for each.
class Forest {
 public:
  void make_room_for(int edges) {
    const int words = (edges - 1) / word_bits + 1;
    if (words <= count_of(words_)) return;
    if (std::cmp_greater(words, words_.capacity())) words_.reserve(words + words / 16);
    words_.resize(words);
  }

  /// From many threads at once, if there is room.
  void add_atomically(int edge) {
    std::atomic_ref{words_[edge / word_bits]}.fetch_or(std::uint64_t{1} << (edge % word_bits),
                                                       std::memory_order_relaxed);
  }

  void add(int edge) {
    make_room_for(edge + 1);
    words_[edge / word_bits] |= std::uint64_t{1} << (edge % word_bits);
  }

  void add(std::span<const int> edges) {
    for (const int edge : edges) add(edge);
  }

  [[nodiscard]] bool has(int edge) const {
    return edge / word_bits < count_of(words_) &&
           (words_[edge / word_bits] >> (edge % word_bits) & 1U) != 0;
  }

  /// Calls `visit(edge)`, in order.
  template <class F>
  void for_each_edge(const F& visit) const {
    for (int i = 0; i < count_of(words_); ++i) {
      for (std::uint64_t word = words_[i]; word != 0; word &= word - 1)
        visit(i * word_bits + std::countr_zero(word));
    }
  }

  [[nodiscard]] std::vector<int> edges() const {
    std::vector<int> list;
    for_each_edge([&](int edge) { list.push_back(edge); });
    return list;
  }

  friend bool operator==(const Forest& a, const Forest& b) {
    const auto used = [](std::span<const std::uint64_t> words) {
      while (!words.empty() && words.back() == 0) words = words.first(words.size() - 1);
      return words;
    };
    return std::ranges::equal(used(a.words_), used(b.words_));
  }

 private:
  static constexpr int word_bits = 64;

  std::vector<std::uint64_t> words_;
};

}  // namespace spancover
