// The last 32 anchors that were found. Goals come in spatial order, so these bridge nearly all of
// the next ones, for all lanes at once and without a search.
#pragma once

#include "anchor_search.hpp"

namespace spancover::SPANCOVER_BACKEND {

template <class Metric>
class Anchors {
 public:
  /// `rows` is room for two rows for each anchor.
  SPANCOVER_HD Anchors(const SweepView<Metric>& seen, const AnchorSearch<Metric>& search,
                       Row<float>* rows)
      : seen_{seen},
        cones_{seen},
        search_{search},
        costs_{rows},
        widths_{rows + lane_count},
        sites_{seen.sites} {}

  /// The lanes of `mask` for which no anchor in hand bridges the goal.
  [[nodiscard]] SPANCOVER_HD LaneMask unbridged(const Goal<Metric>& goal, LaneMask mask) const {
    Approach way;
    cones_.approach(sites_, goal, goal.nearest(), way);
    return unbridged(goal, mask, [&](int place) { return cone_of(place, way); });
  }

  /// The same without cones, in half the time. It serves a ball that is small beside the range.
  [[nodiscard]] SPANCOVER_HD LaneMask unbridged_plainly(const Goal<Metric>& goal,
                                                        LaneMask mask) const {
    PerLane<float> rests;
    seen_.frame.measure(sites_, goal.centre, rests);
    warp::each([&](int lane) { rests[lane] += 2 * goal.radius; });
    return unbridged(goal, mask, [&](int place) {
      return [rest = warp::broadcast(rests, place), &costs = costs_[place]](int lane) {
        return costs[lane] + rest;
      };
    });
  }

  /// Finds anchors for one lane of `mask` after another, until a search fails. Returns the lanes
  /// that stay open.
  SPANCOVER_HD LaneMask search(const Goal<Metric>& goal, LaneMask mask, bool is_thorough) {
    if (mask == 0) return 0;
    return warp::out_of_line([&] {
      while (mask != 0) {
        const int source = lowest_bit(mask);
        const int slot = search_.find(goal, source, is_thorough);
        if (slot < 0) break;
        const int place = keep(slot);
        Approach way;
        cones_.approach(sites_, goal, goal.nearest(), way);
        mask &= ~within_room(goal, cone_of(place, way));
        seen_.cost += 200;
        if (has_lane(mask, source)) break;
      }
      return mask;
    });
  }

 private:
  /// Anchors are tried so many at a time.
  static constexpr int batch = 8;

  /// Puts an anchor in the place of the oldest, and returns that place.
  SPANCOVER_HD int keep(int slot) {
    const int place = found_++ % lane_count;
    const int vertex = seen_.sweep.vertex_at(slot);
    PerLane<float> spans;
    seen_.frame.measure(seen_.sites, seen_.frame.site(vertex), spans);
    warp::each([&](int lane) {
      const float cost = cones_.cost(seen_.path(slot, lane), seen_.tolls[lane]);
      costs_[place][lane] = cost;
      widths_[place][lane] = cones_.width(spans[lane], cost);
    });
    // A batch is tried whole, so its places that have no anchor yet must bridge nothing.
    for (int later = found_; later < lane_count && later % batch != 0 && place % batch == 0;
         ++later) {
      warp::each([&](int lane) {
        costs_[later][lane] = float_infinity;
        widths_[later][lane] = 0;
      });
    }
    warp::only(place, [&] { seen_.frame.set(sites_, place, vertex); });
    return place;
  }

  /// What gives each lane the left side of the inequality, for one anchor.
  [[nodiscard]] SPANCOVER_HD auto cone_of(int place, const Approach& way) const {
    return [rest = warp::broadcast(way.rest, place), turn = warp::broadcast(way.turn, place),
            &costs = costs_[place], &widths = widths_[place]](int lane) {
      return costs[lane] + turn * widths[lane] + rest;
    };
  }

  template <class F>
  [[nodiscard]] SPANCOVER_HD LaneMask within_room(const Goal<Metric>& goal, F side) const {
    return warp::ballot([&](int lane) { return side(lane) < cones_.room(goal.gaps[lane]); });
  }

  /// `side_of(place)` is as cone_of(). The latest anchors are the likeliest, and come first.
  template <class F>
  [[nodiscard]] SPANCOVER_HD LaneMask unbridged(const Goal<Metric>& goal, LaneMask mask,
                                                F side_of) const {
    seen_.cost += 60;
    for (int tried = 0; tried < lesser(found_, int{lane_count}) && mask != 0; tried += batch) {
      const int first = (found_ - 1 - tried) & (lane_count - batch);
      PerLane<float> best;
      warp::each([&](int lane) { best[lane] = float_infinity; });
      for (int i = 0; i < batch; ++i) {
        const auto side = side_of(first + i);
        warp::each([&](int lane) { best[lane] = lesser(best[lane], side(lane)); });
      }
      mask &= ~within_room(goal, [&](int lane) { return best[lane]; });
      seen_.cost += 80;
    }
    return mask;
  }

  const SweepView<Metric>& seen_;
  Cones<Metric> cones_;
  const AnchorSearch<Metric>& search_;
  Row<float>* costs_;
  Row<float>* widths_;
  typename Frame<Metric>::Sites sites_;  ///< The anchors; any point where there is none yet.
  int found_ = 0;
};

}  // namespace spancover::SPANCOVER_BACKEND
