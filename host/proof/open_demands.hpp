#pragma once

#include <atomic>

#include "core/range.hpp"
#include "proof/demand.hpp"

namespace spancover {

/// The demands of one scale that no forest served at its start. They keep their numbers, which go
/// in the order of their owners, so those of a region are a few ranges.
class OpenDemands {
 public:
  OpenDemands(const ClusterTree& tree, std::vector<Demand> demands);

  [[nodiscard]] const Demand& operator[](int number) const { return demands_[number]; }

  /// Those whose owners start at one of these vertices.
  [[nodiscard]] Range owned_from(Vertex first, Vertex end) const {
    return {starts_[first], starts_[end]};
  }
  [[nodiscard]] Range owned_from(const Cluster& cluster) const {
    return owned_from(cluster.first, cluster.first + cluster.size);
  }

  [[nodiscard]] bool is_open(int number) const {
    return (words_[number / word_bits] >> (number % word_bits) & 1U) != 0;
  }

  /// With room for so many `more`.
  [[nodiscard]] std::vector<Demand> list_open(std::size_t more) const;

  [[nodiscard]] int count_open(Range range) const {
    int count = 0;
    for_each_word(range, [&](int /*first*/, std::uint64_t word) { count += std::popcount(word); });
    return count;
  }

  /// Calls `visit(number)`.
  template <class F>
  void for_each_open(Range range, const F& visit) const {
    for_each_word(range, [&](int first, std::uint64_t word) {
      for (; word != 0; word &= word - 1) visit(first + std::countr_zero(word));
    });
  }

  /// The same for an even sample: it passes over `skip`, and then over all but one in `step`.
  /// Returns how many more are to be passed over.
  template <class F>
  int sample_open(Range range, int step, int skip, const F& visit) const {
    for_each_word(range, [&](int first, std::uint64_t word) {
      const int count = std::popcount(word);
      for (int passed = 0; skip < count; skip += step) {
        for (; passed < skip; ++passed) word &= word - 1;
        visit(first + std::countr_zero(word));
      }
      skip -= count;
    });
    return skip;
  }

 private:
  friend class Ledger;

  static constexpr int word_bits = 64;

  /// Returns whether it was open. Many threads may close demands at once, while none looks.
  bool close(int number) {
    const std::uint64_t bit = std::uint64_t{1} << (number % word_bits);
    return (std::atomic_ref{words_[number / word_bits]}.fetch_and(~bit, std::memory_order_relaxed) &
            bit) != 0;
  }

  template <class F>
  void for_each_word(Range range, const F& visit) const {
    for (int first = range.first; first < range.end;) {
      const int count = std::min(range.end - first, word_bits - first % word_bits);
      const std::uint64_t wanted = ~std::uint64_t{0} >> (word_bits - count);
      visit(first, words_[first / word_bits] >> (first % word_bits) & wanted);
      first += count;
    }
  }

  std::vector<Demand> demands_;
  std::vector<int> starts_;           ///< By vertex.
  std::vector<std::uint64_t> words_;  ///< A bit for each demand that is open.
};

}  // namespace spancover
