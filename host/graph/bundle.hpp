// The distances of GraphDistances, from many neighbouring sources at once.
//
// Far from the sources, all their shortest paths lead away from any vertex among them. So one plain
// search from such a centre orders the graph, and a bundle takes the vertices in that order, each
// with a lane for every source, in vector instructions and without a queue. A path that leads
// inward, between the sources or where two fronts meet, shows as an arc that lowers an earlier
// vertex, and is corrected. The result is exact for any centre; a near one makes it fast.
#pragma once

#include <array>
#include <cstdint>

#include "core/range.hpp"
#include "graph/search_order.hpp"

namespace spancover {

/// The weights as they are.
struct ExactLengths {
  using Length = double;
  static constexpr Length longest = infinity;

  Length operator()(double weight) const { return weight; }
};

/// Weights scaled and rounded down, so that sums are exact and twice as many fit a vector.
struct WholeLengths {
  using Length = std::int32_t;
  /// Longer paths are all taken to be this long.
  static constexpr Length longest = (1 << 30) - 1;

  double scale;

  Length operator()(double weight) const {
    return static_cast<Length>(std::min<double>(longest, weight * scale));
  }
};

/// One thread's scratch. It goes only as far as it is asked.
template <class Lengths>
class Bundle {
 public:
  using Length = typename Lengths::Length;
  static constexpr int width = 128 / sizeof(Length);
  struct alignas(64) Row : std::array<Length, width> {};

  explicit Bundle(const Elimination& graph, Lengths lengths = {})
      : graph_{&graph}, lengths_{lengths}, order_{graph, lengths} {}

  /// For all the sources that start() gets from now on, which then share its search.
  void centre_on(Vertex centre) { order_.start(centre); }

  /// From 1 to `width`, each a range of vertices of which the nearest counts. Spare lanes repeat
  /// the last.
  void start(std::span<const Range> sources);

  /// The distance from each source; `longest` between components. Whole lengths may be those of a
  /// path that rounding has made the shortest, and are never above the scaled distance.
  const Row& operator[](Vertex target) {
    const bool is_swept = rim_ == infinity && order_.rank(target) < taken_;
    if (is_swept || stamps_[target] == final_stamp()) return rows_[target];
    graph_->is_core(target) ? finish_core(target) : descend_to(target);
    stamps_[target] = final_stamp();
    return rows_[target];
  }

 private:
  /// A row has paths that climb from the sources, or it is final.
  [[nodiscard]] std::int64_t climbed_stamp() const { return 2 * starts_; }
  [[nodiscard]] std::int64_t final_stamp() const { return 2 * starts_ + 1; }

  void list_climb(Vertex vertex);
  void finish_core(Vertex target);
  void descend_to(Vertex target);
  [[nodiscard]] bool is_final(Vertex core) const;
  void enter();
  void advance();
  void take(int rank);
  void mark_fallen(int rank);
  void pass_on(int rank);
  void correct();

  const Elimination* graph_;
  Lengths lengths_;
  SearchOrder<Lengths> order_;
  std::vector<Row> rows_;
  std::vector<std::int64_t> stamps_;
  std::int64_t starts_ = 0;
  std::vector<Vertex> climb_;  ///< All that the sources climb to, each before those above it.
  int taken_ = 0;              ///< The rows below this rank hold the shortest paths among them.
  double rim_ = 0;             ///< A little less than the order's, for those.
  int entries_end_ = 0;        ///< The core vertices of the climb are entries, and below this rank.
  double farthest_entry_ = 0;  ///< From the centre.
  std::vector<std::uint64_t> fallen_;  ///< A bit for each rank whose gain is yet to be passed on.
  int lowest_fallen_ = 0;              ///< No bit is below this rank.
};

}  // namespace spancover
