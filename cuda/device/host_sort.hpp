#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <numeric>
#include <span>
#include <spancover/detail/scheduler.hpp>

namespace spancover::cpu {

/// Sorts words whose low halves already ascend, with room for as many in `spare`. Ordering sorts
/// runs of every size, and between the extremes a radix sort is several times faster.
inline void sort_by_high_half(std::span<std::uint64_t> words, std::span<std::uint64_t> spare) {
  if (words.size() <= 32) return std::sort(words.begin(), words.end());
  if (words.size() > std::size_t{1} << 21U) return parallel::sort(words);
  for (unsigned shift = 32; shift < 64; shift += 8) {
    std::array<std::uint32_t, 256> starts{};
    for (const std::uint64_t word : words) ++starts[word >> shift & 0xFFU];
    std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), 0U);
    for (const std::uint64_t word : words) spare[starts[word >> shift & 0xFFU]++] = word;
    std::swap(words, spare);
  }
}

}  // namespace spancover::cpu
