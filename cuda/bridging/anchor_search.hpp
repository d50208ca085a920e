// Finds, among the vertices that a sweep has reached, a good anchor for one source and one goal.
// Its choices affect the time and nothing else.
#pragma once

#include "cones.hpp"

namespace spancover::SPANCOVER_BACKEND {

struct Candidate {
  int slot;
  float score;  ///< The left side of the inequality in cones.hpp.
};

template <class Metric>
class AnchorSearch {
 public:
  /// A vertex of the sweep in each lane.
  struct Swept {
    PerLane<int> slots;
    typename Frame<Metric>::Sites sites;
  };

  /// The caller's variable, and no member: an array that is indexed at run time would take the
  /// whole object around it out of a GPU's registers.
  using Samples = std::array<Swept, tuning::anchor_packs>;

  SPANCOVER_HD AnchorSearch(const BallTree& tree, const SweepView<Metric>& seen, Samples& samples)
      : tree_{tree}, seen_{seen}, cones_{seen}, samples_{samples} {
    take_sample();
  }

  /// An anchor that bridges the goal for the source in `lane`, or -1. Looks at a sample, then at
  /// the page of the best, and then, if `is_thorough`, at every page that could hold one.
  [[nodiscard]] SPANCOVER_HD int find(const Goal<Metric>& goal, int lane, bool is_thorough) const {
    const float gap = warp::broadcast(goal.gaps, lane);
    const Source source{lane, seen_.frame.site(warp::broadcast(seen_.vertices, lane)),
                        warp::broadcast(seen_.tolls, lane), gap, goal.nearest()};
    const float room = cones_.room(gap);
    Candidate best{0, float_infinity};
    for (int pack = 0; pack < pack_count_; ++pack) consider(samples_[pack], goal, source, best);
    if (best.score < room) return best.slot;
    consider_page(best.slot / lane_count, goal, source, best);
    if (best.score >= room && is_thorough) consider_all(goal, source, best);
    return best.score < room ? best.slot : -1;
  }

 private:
  struct Source {
    int lane;
    typename Frame<Metric>::Site site;
    float toll;
    float gap;      ///< To the goal.
    float nearest;  ///< The least gap of all sources.
  };

  SPANCOVER_HD void set(Swept& swept, int lane, int slot) const {
    swept.slots[lane] = slot;
    seen_.frame.set(swept.sites, lane, lesser(seen_.sweep.vertex_at(slot), tree_.size - 1));
  }

  SPANCOVER_HD void consider(const Swept& swept, const Goal<Metric>& goal, const Source& source,
                             Candidate& best) const {
    PerLane<float> scores;
    warp::each([&](int lane) { scores[lane] = seen_.path(swept.slots[lane], source.lane); });
    warp::each([&](int lane) { scores[lane] = cones_.cost(scores[lane], source.toll); });
    Approach way;
    cones_.approach(swept.sites, goal, source.nearest, way);
    seen_.cost += goal.radius > 0 ? 110 : 70;
    if (goal.radius > 0) {
      PerLane<float> spans;
      seen_.frame.measure(swept.sites, source.site, spans);
      warp::each([&](int lane) {
        scores[lane] += way.turn[lane] * cones_.width(spans[lane], scores[lane]);
      });
    }
    warp::each([&](int lane) {
      const float score = scores[lane] + way.rest[lane];
      scores[lane] = score >= 0 ? score : float_infinity;  // Far vertices can give no number.
    });
    const float score = warp::least([&](int lane) { return scores[lane]; });
    if (score >= best.score) return;
    const LaneMask there = warp::ballot([&](int lane) { return scores[lane] == score; });
    best = {warp::broadcast(swept.slots, lowest_bit(there)), score};
  }

  SPANCOVER_HD void consider_page(int place, const Goal<Metric>& goal, const Source& source,
                                  Candidate& best) const {
    Swept page;
    warp::each([&](int lane) { set(page, lane, place * lane_count + lane); });
    seen_.cost += 30;
    consider(page, goal, source, best);
  }

  /// A page is passed over if even a straight path to it would be too far out of the way.
  SPANCOVER_HD void consider_all(const Goal<Metric>& goal, const Source& source,
                                 Candidate& best) const {
    const int page_count = seen_.sweep.page_count();
    for (int first = 0; first < page_count; first += lane_count) {
      typename Frame<Metric>::Sites centres;
      PerLane<float> radii;
      warp::each([&](int lane) {
        const int place = lesser(first + lane, page_count - 1);
        const Ball ball =
            tree_.ball(lesser(lane_bits, tree_.top), seen_.sweep.vertex_at(place * lane_count));
        seen_.frame.set(centres, lane, ball.centre);
        radii[lane] = seen_.radius_of(ball);
      });
      PerLane<float> spans;
      PerLane<float> rests;
      seen_.frame.measure(centres, source.site, spans);
      seen_.frame.measure(centres, goal.centre, rests);
      LaneMask hopeful =
          lanes_below(page_count - first) & warp::ballot([&](int lane) {
            return (spans[lane] - radii[lane]) / seen_.stretch + rests[lane] - radii[lane] <
                   source.gap;
          });
      for (; hopeful != 0; hopeful &= hopeful - 1) {
        consider_page(first + lowest_bit(hopeful), goal, source, best);
      }
    }
  }

  /// Takes an even sample of the vertices that are, for some source, about as far as the sweep
  /// went. A large sweep is thinned before it is looked at, to a mask of slots for each lane.
  SPANCOVER_HD void take_sample() {
    constexpr int most = tuning::anchor_packs * lane_count;
    const auto inner = static_cast<Quanta>(tuning::inner_anchors * SweptGraph::full_length);
    const auto outer = static_cast<Quanta>(tuning::outer_anchors * SweptGraph::full_length);
    const auto step = static_cast<int>(divide_up(seen_.slot_count(), lane_count * lane_count));
    const auto looked_at = static_cast<int>(divide_up(seen_.slot_count(), step));
    PerLane<LaneMask> rows{};
    int total = 0;
    for (int first = 0; first < looked_at; first += lane_count) {
      const LaneMask row =
          warp::ballot_below(lesser(looked_at - first, int{lane_count}), [&](int lane) {
            return seen_.sweep.paths((first + lane) * step).has_between(seen_.half, inner, outer);
          });
      warp::only(first / lane_count, [&] { rows[first / lane_count] = row; });
      total += bit_count(row);
    }
    pack_count_ = lesser(static_cast<int>(divide_up(lesser(total, most), lane_count)),
                         2 + total * step / (tuning::anchor_share * lane_count));
    const int count = pack_count_ * lane_count;
    int number = 0;
    int passed = 0;
    for (int first = 0; number < count; first += lane_count) {
      for (LaneMask left = warp::broadcast(rows, first / lane_count); left != 0; left &= left - 1) {
        for (++passed; number * total < passed * count; ++number) {
          const int slot = (first + lowest_bit(left)) * step;
          const int lane = number % lane_count;
          warp::only(lane, [&] { samples_[number / lane_count].slots[lane] = slot; });
        }
      }
    }
    for (int pack = 0; pack < pack_count_; ++pack) {
      Swept& swept = samples_[pack];
      warp::each([&](int lane) { set(swept, lane, swept.slots[lane]); });
    }
    seen_.cost += 4 * looked_at + 8 * total + 20 * count;
  }

  const BallTree& tree_;
  const SweepView<Metric>& seen_;
  Cones<Metric> cones_;
  Samples& samples_;
  int pack_count_ = 0;
};

}  // namespace spancover::SPANCOVER_BACKEND
