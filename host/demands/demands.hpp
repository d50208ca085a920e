// A demand is a pair of clusters, and stands for all pairs of their vertices. At the start every
// pair of connected vertices is in exactly one demand; a demand goes only when one tree serves all
// of it.
#pragma once

#include <bit>
#include <spancover/detail/prefetch.hpp>
#include <spancover/detail/vectorised.hpp>

#include "core/parallel.hpp"
#include "core/task.hpp"
#include "demands/instance.hpp"

namespace spancover {

/// The leading bits of a length: any exponent, and 21 binary places. Codes order as lengths do.
using LengthCode = std::uint32_t;
inline constexpr unsigned dropped_bits = 31;
inline constexpr LengthCode codes_per_doubling = 1U << 21U;

inline LengthCode encode_length(double length) {
  return static_cast<LengthCode>(std::bit_cast<std::uint64_t>(length) >> dropped_bits);
}

/// Never above the length that was encoded.
inline double decode_length(LengthCode code) {
  return std::bit_cast<double>(std::uint64_t{code} << dropped_bits);
}

/// Listed under the earlier of its two clusters.
struct Demand {
  int partner;      ///< Negative once served, until the list is next pruned.
  LengthCode code;  ///< Of the distance between the centres.

  [[nodiscard]] bool is_open() const { return partner >= 0; }
  void close() { partner = -1; }
  [[nodiscard]] double length() const { return decode_length(code); }
};

struct DemandPlace {
  int owner;
  int index;
};

class Demands {
 public:
  /// Throws ResourceError if there would be more than `limit`.
  Demands(const Instance& instance, std::int64_t limit, const Reporter& report);

  /// Longest first.
  [[nodiscard]] std::span<const Demand> of(int cluster) const { return lists_[cluster]; }
  [[nodiscard]] const Demand& at(DemandPlace place) const {
    return lists_[place.owner][place.index];
  }
  /// The code of the first demand in a list, or 0, without touching the list.
  [[nodiscard]] LengthCode longest(int cluster) const { return longest_[cluster]; }
  /// Asks for the start of a list that will soon be read.
  void prefetch(int cluster) const {
    detail::prefetch(lists_[cluster].data(), std::min<std::size_t>(lists_[cluster].size(), 48));
  }
  /// The clusters whose lists are not empty, in order.
  [[nodiscard]] std::span<const int> owners() const { return owners_; }
  [[nodiscard]] std::int64_t count() const { return count_; }

  void close(DemandPlace place) {
    lists_[place.owner][place.index].close();
    has_closed_[place.owner] = 1;
  }

  /// Counts the pairs of vertices.
  [[nodiscard]] bool has_more_pairs_than(double limit) const;

  /// Drops all demands, and takes these pairs of vertices, with their distances, in their place.
  void replace(std::span<const Edge> pairs);

  /// Replaces the open demand between these clusters by two smaller ones. Returns false if there is
  /// none, or it is a pair of single vertices. Voids every DemandPlace; tidy() must follow.
  bool split(int owner, int partner, Gauge& gauge);

  /// Splits every demand that is not a pair of single vertices, `times` times over.
  void refine(int times);

  /// Drops the closed demands, and lets `audit(owner, list)` close more in each list. It returns
  /// whether it did. On all cores.
  template <class F>
  void prune(F audit) {
    constexpr int grain = 256;
    in_runs(count_of(owners_), grain, [&](int first, int end) {
      detail::vectorised([&] {
        for (int i = first; i < end; ++i) {
          if (i + 2 < end) prefetch(owners_[i + 2]);
          const int owner = owners_[i];
          if (has_closed_[owner] != 0) drop_closed(owner);
          if (audit(owner, std::span{lists_[owner]})) drop_closed(owner);
        }
      });
    });
    tidy();
  }

  /// Only drops the closed demands.
  void prune();

  /// Brings owners() and count() up to date.
  void tidy();

 private:
  void drop_closed(int owner);
  void note_longest(int owner);
  void split_all();
  void insert(int owner, int partner, Gauge& gauge);

  const Instance* instance_;
  std::vector<std::vector<Demand>> lists_;
  std::vector<LengthCode> longest_;
  std::vector<char> has_closed_;
  std::vector<int> owners_;
  std::int64_t count_ = 0;
};

}  // namespace spancover
