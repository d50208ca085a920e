// The last 32 anchors that were found. Goals come in spatial order, so these bridge nearly all of
// the next ones, for all lanes at once and without a search.
#pragma once

#include "anchor_search.hpp"

namespace spancover::SPANCOVER_BACKEND {

template <class Metric>
class Anchors {
 public:
  /// `rows` is room for Scratch::anchor_rows.
  SPANCOVER_HD Anchors(const Metric& metric, const BallTree& tree, const Lanes<Metric>& lanes,
                       const Sweep& sweep, View<Row> rows, double stretch)
      : metric_{metric},
        lanes_{lanes},
        sweep_{sweep},
        cones_{metric, sweep, stretch},
        search_{metric, tree, lanes, sweep, stretch},
        costs_{rows},
        widths_{rows.from(lane_count)},
        pack_{lanes.pack} {}

  /// The lanes of `mask` for which no anchor in hand bridges the goal.
  [[nodiscard]] SPANCOVER_HD LaneMask unbridged(const Goal<Metric>& goal, LaneMask mask) const {
    return mask & ~bridged(goal, 0, lesser(found_, int{lane_count}));
  }

  /// The same for one point, in half the time, but with a margin that grows with its distance.
  [[nodiscard]] SPANCOVER_HD LaneMask unbridged(int point, LaneMask mask) const {
    PerLane<float> rests;
    PerLane<float> gaps;
    PerLane<float> best;
    pack_.estimate(metric_, point, sweep_.scale(), rests);
    lanes_.pack.estimate(metric_, point, sweep_.scale(), gaps);
    team::each([&](int lane) { best[lane] = float_infinity; });
    for (int place = 0; place < lesser(found_, int{lane_count}); ++place) {
      const float rest = team::broadcast(rests, place);
      const Row& costs = costs_[place];
      team::each([&](int lane) { best[lane] = lesser(best[lane], costs[lane] + rest); });
    }
    return mask & ~team::ballot([&](int lane) {
             return both(best[lane] < gaps[lane] * (1 - 2e-6F), gaps[lane] < 1e18F);
           });
  }

  /// Finds anchors for one lane of `mask` after another, until a search fails. Returns the lanes
  /// that stay open.
  SPANCOVER_HD LaneMask search(const Goal<Metric>& goal, LaneMask mask, bool is_thorough) {
    if (mask == 0) return 0;
    return team::out_of_line([&] {
      while (mask != 0) {
        const int source = lowest_bit(mask);
        const int slot = search_.find(goal, source, is_thorough);
        if (slot < 0) break;
        const int place = keep(slot);
        mask &= ~bridged(goal, place, place + 1);
        if (has_lane(mask, source)) break;
      }
      return mask;
    });
  }

 private:
  /// Puts an anchor in the place of the oldest, and returns that place.
  SPANCOVER_HD int keep(int slot) {
    const int place = found_++ % lane_count;
    const int vertex = sweep_.vertex_at(slot);
    const Row& paths = sweep_.paths(slot);
    PerLane<double> spans;
    lanes_.pack.measure(metric_, vertex, spans);
    team::each([&](int lane) {
      const float cost = cones_.cost(paths[lane], lanes_.toll[lane]);
      costs_[place][lane] = cost;
      widths_[place][lane] = cones_.width(spans[lane], cost);
    });
    team::only(place, [&] { pack_.set(metric_, place, vertex); });
    return place;
  }

  /// By the anchors in these places.
  [[nodiscard]] SPANCOVER_HD LaneMask bridged(const Goal<Metric>& goal, int first, int end) const {
    Approach way;
    cones_.approach(pack_, goal, way);
    PerLane<float> best;
    team::each([&](int lane) { best[lane] = float_infinity; });
    for (int place = first; place < end; ++place) {
      const float rest = team::broadcast(way.rest, place);
      const float turn = team::broadcast(way.turn, place);
      const Row& costs = costs_[place];
      const Row& widths = widths_[place];
      team::each([&](int lane) {
        best[lane] = lesser(best[lane], costs[lane] + turn * widths[lane] + rest);
      });
    }
    return team::ballot([&](int lane) { return best[lane] < cones_.room(goal, lane); });
  }

  const Metric& metric_;
  const Lanes<Metric>& lanes_;
  const Sweep& sweep_;
  Cones<Metric> cones_;
  AnchorSearch<Metric> search_;
  View<Row> costs_;
  View<Row> widths_;
  Pack<Metric> pack_;  ///< The anchors themselves; any point where there is none yet.
  int found_ = 0;
};

}  // namespace spancover::SPANCOVER_BACKEND
