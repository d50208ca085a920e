// The last 32 anchors that were found. Goals come in spatial order, so these bridge nearly all of
// the next ones, for all lanes at once and without a search.
#pragma once

#include "anchor_search.hpp"

namespace spancover::SPANCOVER_BACKEND {

template <class Metric>
class Anchors {
 public:
  /// `rows` is room for two rows for each anchor.
  SPANCOVER_HD Anchors(const Metric& metric, const BallTree& tree, const HalfSweep<Metric>& seen,
                       Row<float>* rows)
      : metric_{metric},
        seen_{seen},
        cones_{metric, seen},
        search_{metric, tree, seen},
        costs_{rows},
        widths_{rows + lane_count},
        pack_{seen.lanes.pack} {}

  /// The lanes of `mask` for which no anchor in hand bridges the goal.
  [[nodiscard]] SPANCOVER_HD LaneMask unbridged(const Goal<Metric>& goal, LaneMask mask) const {
    return mask & ~bridged(goal, 0, lesser(found_, int{lane_count}));
  }

  /// The same for one small ball, in half the time, but with a margin that grows with its distance.
  [[nodiscard]] SPANCOVER_HD LaneMask unbridged(const Ball& ball, LaneMask mask) const {
    PerLane<float> rests;
    PerLane<float> gaps;
    PerLane<float> best;
    pack_.estimate(metric_, ball.centre, seen_.scale, rests);
    seen_.lanes.pack.estimate(metric_, ball.centre, seen_.scale, gaps);
    team::each([&](int lane) { best[lane] = float_infinity; });
    for (int place = 0; place < lesser(found_, int{lane_count}); ++place) {
      const float rest = team::broadcast(rests, place);
      const Row<float>& costs = costs_[place];
      team::each([&](int lane) { best[lane] = lesser(best[lane], costs[lane] + rest); });
    }
    seen_.cost += 70 + 10 * lesser(found_, int{lane_count});
    const auto slide = static_cast<float>(2 * ball.radius * seen_.scale);
    return mask & ~team::ballot([&](int lane) {
             return both(best[lane] + slide < gaps[lane] * (1 - 2 * margin::single),
                         gaps[lane] < 1e18F);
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
    const int vertex = seen_.sweep.vertex_at(slot);
    PerLane<double> spans;
    seen_.lanes.pack.measure(metric_, vertex, spans);
    team::each([&](int lane) {
      const float cost = cones_.cost(seen_.path(slot, lane), seen_.toll(lane));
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
      const Row<float>& costs = costs_[place];
      const Row<float>& widths = widths_[place];
      team::each([&](int lane) {
        best[lane] = lesser(best[lane], costs[lane] + turn * widths[lane] + rest);
      });
    }
    seen_.cost += 130 + 15 * (end - first);
    return team::ballot([&](int lane) { return best[lane] < cones_.room(goal, lane); });
  }

  const Metric& metric_;
  const HalfSweep<Metric>& seen_;
  Cones<Metric> cones_;
  AnchorSearch<Metric> search_;
  Row<float>* costs_;
  Row<float>* widths_;
  Pack<Metric> pack_;  ///< The anchors themselves; any point where there is none yet.
  int found_ = 0;
};

}  // namespace spancover::SPANCOVER_BACKEND
