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
  SPANCOVER_HD AnchorSearch(const Metric& metric, const BallTree& tree,
                            const HalfSweep<Metric>& seen)
      : metric_{metric}, tree_{tree}, seen_{seen}, cones_{metric, seen} {
    take_sample();
  }

  /// An anchor that bridges the goal for the source, or -1. Looks at a sample, then at the page of
  /// the best, and then, if `is_thorough`, at every page that could hold one.
  [[nodiscard]] SPANCOVER_HD int find(const Goal<Metric>& goal, int source,
                                      bool is_thorough) const {
    PerLane<float> rooms;
    team::each([&](int lane) { rooms[lane] = cones_.room(goal, lane); });
    const float room = team::broadcast(rooms, source);
    Candidate best{0, float_infinity};
    for (int pack = 0; pack < pack_count_; ++pack) consider(samples_[pack], goal, source, best);
    if (best.score >= room) consider_page(best.slot / lane_count, goal, source, best);
    if (best.score >= room && is_thorough) consider_all(goal, source, best);
    return best.score < room ? best.slot : -1;
  }

 private:
  /// A vertex of the sweep in each lane.
  struct Swept {
    PerLane<int> slots;
    Pack<Metric> points;
  };

  SPANCOVER_HD void set(Swept& swept, int lane, int slot) const {
    swept.slots[lane] = slot;
    swept.points.set(metric_, lane, lesser(seen_.sweep.vertex_at(slot), tree_.size - 1));
  }

  SPANCOVER_HD void consider(const Swept& swept, const Goal<Metric>& goal, int source,
                             Candidate& best) const {
    PerLane<float> paths;
    team::each([&](int lane) { paths[lane] = seen_.path(swept.slots[lane], source); });
    Approach way;
    cones_.approach(swept.points, goal, way);
    const double toll = 2 * seen_.stretch * team::broadcast(seen_.lanes.radius, source);
    seen_.cost += goal.radius > 0 ? 200 : 120;
    PerLane<float> scores;
    team::each([&](int lane) { scores[lane] = cones_.cost(paths[lane], toll); });
    if (goal.radius > 0) {
      PerLane<double> spans;
      swept.points.measure(metric_, team::broadcast(seen_.lanes.vertex, source), spans);
      team::each([&](int lane) {
        scores[lane] += way.turn[lane] * cones_.width(spans[lane], scores[lane]);
      });
    }
    // team::least() takes no negative value. A true score is at least the room, less the limit.
    const float shift = seen_.limit();
    team::each([&](int lane) {
      const float shifted = scores[lane] + way.rest[lane] + shift;
      scores[lane] = shifted >= 0 ? shifted : float_infinity;
    });
    const int place = team::lane_of_least(scores);
    const float score = team::broadcast(scores, place) - shift;
    if (score < best.score) best = {team::broadcast(swept.slots, place), score};
  }

  SPANCOVER_HD void consider_page(int place, const Goal<Metric>& goal, int source,
                                  Candidate& best) const {
    Swept page;
    team::each([&](int lane) { set(page, lane, place * lane_count + lane); });
    consider(page, goal, source, best);
  }

  /// A page is passed over if even a straight path to it would be too far out of the way.
  SPANCOVER_HD void consider_all(const Goal<Metric>& goal, int source, Candidate& best) const {
    const int page_count = seen_.slot_count() / lane_count;
    const double gap = team::broadcast(goal.gaps, source);
    for (int first = 0; first < page_count; first += lane_count) {
      Pack<Metric> centres;
      PerLane<double> radii;
      team::each([&](int lane) {
        const int place = lesser(first + lane, page_count - 1);
        const Ball ball =
            tree_.ball(lesser(lane_bits, tree_.top), seen_.sweep.vertex_at(place * lane_count));
        centres.set(metric_, lane, ball.centre);
        radii[lane] = ball.radius;
      });
      PerLane<double> spans;
      PerLane<double> rests;
      centres.measure(metric_, team::broadcast(seen_.lanes.vertex, source), spans);
      centres.measure(metric_, goal.centre, rests);
      LaneMask hopeful = team::ballot([&](int lane) {
        return both(first + lane < page_count,
                    (spans[lane] - radii[lane]) / seen_.stretch + rests[lane] - radii[lane] < gap);
      });
      for (; hopeful != 0; hopeful &= hopeful - 1) {
        consider_page(first + lowest_bit(hopeful), goal, source, best);
      }
    }
  }

  /// Takes an even sample of the vertices that are, for some lane, about as far as the sweep went.
  SPANCOVER_HD void take_sample() {
    constexpr int most = tuning::anchor_packs * lane_count;
    const float inner = tuning::inner_anchors * seen_.limit();
    const float outer = tuning::outer_anchors * seen_.limit();
    const auto qualifies = [&](int slot) {
      return team::ballot([&](int lane) {
               return both(seen_.path(slot, lane) >= inner, seen_.path(slot, lane) < outer);
             }) != 0;
    };
    // A large sweep is thinned before it is looked at.
    const int step = 1 + seen_.slot_count() / (8 * most);
    int total = 0;
    for (int slot = 0; slot < seen_.slot_count(); slot += step) total += qualifies(slot) ? 1 : 0;
    pack_count_ = lesser(static_cast<int>(divide_up(lesser(total, most), lane_count)),
                         2 + total * step / (tuning::anchor_share * lane_count));
    const int count = pack_count_ * lane_count;
    seen_.cost += 50 * (seen_.slot_count() / step) + 40 * count;
    int number = 0;
    Count passed = 0;
    for (int slot = 0; number < count; slot += step) {
      if (!qualifies(slot)) continue;
      ++passed;
      for (; Count{number} * total < passed * count; ++number) {
        team::only(number % lane_count,
                   [&] { set(samples_[number / lane_count], number % lane_count, slot); });
      }
    }
  }

  const Metric& metric_;
  const BallTree& tree_;
  const HalfSweep<Metric>& seen_;
  Cones<Metric> cones_;
  int pack_count_ = 0;
  std::array<Swept, tuning::anchor_packs> samples_;
};

}  // namespace spancover::SPANCOVER_BACKEND
