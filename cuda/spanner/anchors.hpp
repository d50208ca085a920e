#pragma once

#include "../spatial/chart.hpp"
#include "sources.hpp"
#include "sweep.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// A vertex with known paths from the sources, as bridging needs it. Lengths are the sweep's.
template <class Floats>
struct Anchor {
  int vertex;
  Floats spans;  ///< Its distance from each source, rounded up.
  Floats costs;  ///< The path to it and the toll, over t, rounded up; infinite if there is no path.
};

/// A lower bound of span cos(angle + turn), given gain = span cos(angle).
SPANCOVER_HD inline float gain_after_turn(float gain, float span, float turn) {
  return gain - turn * (std::sqrt(greater(0.0F, span * span - gain * gain)) + 0.5F * turn * span);
}

/// Finds, among the vertices that a sweep has reached, a good anchor for a source and a target.
template <class Metric>
class Anchors {
 public:
  SPANCOVER_HD Anchors(const Metric& metric, int size, int origin, const Lanes<Metric>& lanes,
                       const Sweep& sweep, View<Row> rows, double stretch)
      : metric_{metric},
        lanes_{lanes},
        sweep_{sweep},
        chart_{metric, origin, sweep.scale()},
        size_{size},
        stretch_{stretch},
        spans_{rows},
        costs_{rows.from(Scratch::anchor_rows)},
        costs_by_lane_{rows.from(Count{2} * Scratch::anchor_rows)} {
    take_sample();
  }

  [[nodiscard]] SPANCOVER_HD bool empty() const { return pack_count_ == 0; }

  [[nodiscard]] SPANCOVER_HD const Chart<Metric>& chart() const { return chart_; }

  SPANCOVER_HD void aim_at(const typename Chart<Metric>::Target& target) {
    target_ = target;
    for (int pack = 0; pack < pack_count_; ++pack) {
      chart_.detours(packs_[pack], target_, detours_[pack]);
    }
  }

  /// Offers `bridged` the best anchor of one open lane after another, until one lane's best fails.
  /// Returns the lanes that stay open.
  template <class F>
  SPANCOVER_HD LaneMask close(LaneMask open, bool looks_closer, F bridged) const {
    while (open != 0) {
      const int source = lowest_bit(open);
      const int number = best_for(source);
      open &= ~bridged(sampled(number));
      if (has_lane(open, source) && looks_closer) open &= ~bridged(best_beside(number, source));
      if (has_lane(open, source)) break;
    }
    return open;
  }

 private:
  /// The number of the sampled anchor that gains most for a source.
  [[nodiscard]] SPANCOVER_HD int best_for(int source) const {
    PerLane<float> score;
    PerLane<int> best_pack;
    team::each([&](int lane) {
      score[lane] = float_infinity;
      best_pack[lane] = 0;
    });
    for (int pack = 0; pack < pack_count_; ++pack) {
      const Row& costs = costs_by_lane_[source * tuning::anchor_packs + pack];
      team::each([&](int lane) {
        const float own = costs[lane] + detours_[pack][lane];
        best_pack[lane] = own < score[lane] ? pack : best_pack[lane];
        score[lane] = own < score[lane] ? own : score[lane];
      });
    }
    const int place = lowest_score(score);
    return team::broadcast(best_pack, place) * lane_count + place;
  }

  [[nodiscard]] SPANCOVER_HD Anchor<const Row&> sampled(int number) const {
    return {sweep_.vertex_at(slot_of(number)), spans_[number], costs_[number]};
  }

  /// A sampled anchor shows the direction, but a vertex of its page may have a better path.
  [[nodiscard]] SPANCOVER_HD Anchor<PerLane<float>> best_beside(int number, int source) const {
    const int first_slot = slot_of(number) / lane_count * lane_count;
    const int first = sweep_.vertex_at(first_slot);
    const float limit = sweep_.limit();
    const auto per_stretch = static_cast<float>(1 / stretch_);
    typename Chart<Metric>::Points page;
    PerLane<float> score;
    team::each([&](int lane) { chart_.set(page, lane, lesser(first + lane, size_ - 1)); });
    chart_.detours(page, target_, score);
    team::each([&](int lane) {
      const float path = sweep_.paths(first_slot + lane)[source];
      score[lane] = path < limit ? score[lane] + path * per_stretch : float_infinity;
    });
    // With no path in the whole page this is its first vertex, which exists.
    const int place = lowest_score(score);
    Anchor<PerLane<float>> anchor;
    anchor.vertex = first + place;
    describe(first_slot + place, anchor.spans, anchor.costs);
    return anchor;
  }

  [[nodiscard]] SPANCOVER_HD int slot_of(int number) const {
    return team::broadcast(slots_[number / lane_count], number % lane_count);
  }

  [[nodiscard]] SPANCOVER_HD static int lowest_score(PerLane<float>& score) {
    // team::least() needs values that are not negative; this covers any tile of ordinary width.
    constexpr float offset = 64;
    team::each([&](int lane) {
      const float shifted = score[lane] + offset;
      score[lane] = shifted > 0 ? shifted : 0;
    });
    return team::lane_of_least(score);
  }

  /// Takes an even sample of the vertices that are, for some lane, about as far as the sweep went.
  SPANCOVER_HD void take_sample() {
    const float inner = tuning::inner_anchors * sweep_.limit();
    const float outer = tuning::outer_anchors * sweep_.limit();
    const auto qualifies = [&](int slot) {
      const Row& row = sweep_.paths(slot);
      return team::ballot([&](int lane) { return both(row[lane] >= inner, row[lane] < outer); }) !=
             0;
    };
    // A large sweep is thinned before it is looked at.
    const int step = 1 + sweep_.slot_count() / (8 * Scratch::anchor_rows);
    int total = 0;
    for (int slot = 0; slot < sweep_.slot_count(); slot += step) total += qualifies(slot) ? 1 : 0;
    pack_count_ =
        lesser(static_cast<int>(divide_up(lesser(total, Scratch::anchor_rows), lane_count)),
               2 + total * step / (tuning::anchor_share * lane_count));
    const int count = pack_count_ * lane_count;
    int number = 0;
    Count seen = 0;
    for (int slot = 0; number < count; slot += step) {
      if (!qualifies(slot)) continue;
      ++seen;
      for (; Count{number} * total < seen * count; ++number) add(number, slot);
    }
    team::sync();
  }

  SPANCOVER_HD void add(int number, int slot) {
    const int pack = number / lane_count;
    const int place = number % lane_count;
    describe(slot, spans_[number], costs_[number]);
    team::each([&](int lane) {
      costs_by_lane_[lane * tuning::anchor_packs + pack][place] = costs_[number][lane];
    });
    team::only(place, [&] {
      chart_.set(packs_[pack], place, sweep_.vertex_at(slot));
      slots_[pack][place] = slot;
    });
  }

  template <class Floats>
  SPANCOVER_HD void describe(int slot, Floats& spans, Floats& costs) const {
    const Row& paths = sweep_.paths(slot);
    const double scale = sweep_.scale();
    const float limit = sweep_.limit();
    // The margins cover rounding in float, and make (anchor, target) strictly the shorter pair.
    constexpr double margin = 1e-5;
    const double per_stretch = (1 + margin) / stretch_;
    PerLane<double> span;
    lanes_.pack.measure(metric_, sweep_.vertex_at(slot), span);
    team::each([&](int lane) {
      const double cost = (paths[lane] + lanes_.toll[lane] * scale) * per_stretch + margin;
      costs[lane] = paths[lane] < limit ? static_cast<float>(cost) : float_infinity;
      spans[lane] = static_cast<float>(span[lane] * scale * (1 + 1e-6));
    });
  }

  const Metric& metric_;
  const Lanes<Metric>& lanes_;
  const Sweep& sweep_;
  Chart<Metric> chart_;
  int size_;
  double stretch_;
  View<Row> spans_;
  View<Row> costs_;
  View<Row> costs_by_lane_;  ///< The costs again, by source and then pack.
  int pack_count_ = 0;
  typename Chart<Metric>::Target target_{};
  std::array<typename Chart<Metric>::Points, tuning::anchor_packs> packs_;
  std::array<PerLane<int>, tuning::anchor_packs> slots_;
  std::array<PerLane<float>, tuning::anchor_packs> detours_;
};

}  // namespace spancover::SPANCOVER_BACKEND
