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

/// A set of numbers from 0, at a bit for each.
class BitSet {
 public:
  void make_room_for(int count) {
    const int words = (count - 1) / word_bits + 1;
    if (words <= count_of(words_)) return;
    if (std::cmp_greater(words, words_.capacity())) words_.reserve(words + words / 16);
    words_.resize(words);
  }

  /// From many threads at once, if there is room. A number that is there already costs no write.
  void add_atomically(int number) {
    const std::atomic_ref word{words_[number / word_bits]};
    if ((word.load(std::memory_order_relaxed) & bit_of(number)) == 0)
      word.fetch_or(bit_of(number), std::memory_order_relaxed);
  }

  void add(int number) {
    make_room_for(number + 1);
    words_[number / word_bits] |= bit_of(number);
  }

  void add(std::span<const int> numbers) {
    for (const int number : numbers) add(number);
  }

  [[nodiscard]] bool has(int number) const {
    return number / word_bits < count_of(words_) &&
           (words_[number / word_bits] & bit_of(number)) != 0;
  }

  /// Calls `visit(number)`, in order.
  template <class F>
  void for_each(const F& visit) const {
    for (int i = 0; i < count_of(words_); ++i) {
      for (std::uint64_t word = words_[i]; word != 0; word &= word - 1)
        visit(i * word_bits + std::countr_zero(word));
    }
  }

  friend bool operator==(const BitSet& a, const BitSet& b) {
    const auto used = [](std::span<const std::uint64_t> words) {
      while (!words.empty() && words.back() == 0) words = words.first(words.size() - 1);
      return words;
    };
    return std::ranges::equal(used(a.words_), used(b.words_));
  }

 private:
  static constexpr int word_bits = 64;

  static std::uint64_t bit_of(int number) { return std::uint64_t{1} << (number % word_bits); }

  std::vector<std::uint64_t> words_;
};

}  // namespace spancover
