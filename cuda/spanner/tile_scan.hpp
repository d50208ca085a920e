// One team's work: the greedy algorithm for the pairs of one tile in one class of lengths, against
// a frozen graph and the team's own new edges.
#pragma once

#include "bridging.hpp"
#include "degree.hpp"

namespace spancover::SPANCOVER_BACKEND {

struct Proposal {
  int from;
  int to;
  int item;  ///< The scan that made it, by its place in the wave.
};

/// What a scan has shown, provided that all its proposals are accepted.
struct Outcome {
  double checked;
  LaneMask lanes;
  int proposal_count;
  Count first_proposal;
  bool is_busy;
  bool will_retry;
};

struct WaveCounters {
  Count proposals;
  Count overflows;
};

template <class Metric>
struct TileScan {
  Metric metric;
  BallTree tree;
  AdjacencyView graph;
  View<Source> sources;
  View<Tile> tiles;
  double stretch;
  double bound;  ///< Pairs shorter than this get their edges now.
  View<std::uint64_t> wave;
  Scratch pool;
  View<Outcome> outcomes;
  View<Proposal> proposals;
  Count proposal_room;
  View<WaveCounters> counters;

  SPANCOVER_HD void operator()(int worker, Count item) const {
    const Scratch scratch = pool.of_worker(worker);
    const int index = low_half(wave[item]);
    const Tile tile = tiles[index];
    const View<Source> own = sources.from(Count{index} * lane_count);
    const double range = choose_range(tile, own);
    Lanes<Metric> lanes;
    load(own, range, lanes);

    const double least_gain = tile.height > 0 ? tuning::least_coarse_gain : 0;
    Sweep sweep{graph, scratch, 1 / range, static_cast<float>(stretch * 1.001),
                least_gain * (1 - 1 / stretch)};
    for (LaneMask left = lanes.mask; left != 0; left &= left - 1) {
      sweep.add_source(lowest_bit(left), own[lowest_bit(left)].centre);
    }
    sweep.settle();
    const int violations = list_violations(tile, lanes, range, sweep, scratch);
    const double checked = repair(lanes, range, violations, sweep, scratch);
    if (sweep.overflowed()) {
      team::reserve(counters[0].overflows, 1);
      return;
    }
    Outcome outcome{checked, lanes.mask, sweep.own_edge_count(), 0, false, false};
    outcome.is_busy = checked < range || outcome.proposal_count > 0;
    // While a tile keeps finding short edges, its anchors are too near to close anything.
    if (checked >= range && (!tile.was_busy || !outcome.is_busy || is_long(tile, range))) {
      Bridging<Metric> bridging{metric, tree, lanes, tile.ball, sweep, scratch.anchors, stretch};
      const double open = bridging.closed_up_to(tile.first_point, range);
      // A gap far away is often only a want of anchors, and a somewhat wider sweep is much cheaper
      // than one that reaches it.
      outcome.will_retry = tile.retries < tuning::most_retries &&
                           open >= tuning::retry_from * range && open < tuning::retry_below * range;
      if (!outcome.will_retry) outcome.checked = open;
    }
    publish(item, outcome, scratch);
  }

  [[nodiscard]] SPANCOVER_HD double choose_range(const Tile& tile, View<Source> own) const {
    double handover = 0;
    for (int lane = 0; lane < lane_count; ++lane) {
      const Source& source = own[lane];
      if (source.is_active && source.checked < bound) handover = greater(handover, source.handover);
    }
    const bool looks_ahead = !tile.was_busy && !is_long(tile, tile.due);
    return lesser(handover, looks_ahead ? bound * tuning::lookahead : bound);
  }

  SPANCOVER_HD void load(View<Source> own, double range, Lanes<Metric>& lanes) const {
    lanes.mask =
        team::ballot([&](int lane) { return own[lane].is_active && own[lane].checked < range; });
    team::each([&](int lane) {
      // An idle lane stands on a busy one, so that it is never the nearest to anything.
      lanes.centre[lane] = own[has_lane(lanes.mask, lane) ? lane : lowest_bit(lanes.mask)].centre;
      lanes.pack.set(metric, lane, lanes.centre[lane]);
      lanes.checked[lane] = has_lane(lanes.mask, lane) ? own[lane].checked * (1 - 1e-12) : infinity;
      lanes.toll[lane] = 2 * stretch * own[lane].radius;
    });
  }

  /// Lists the targets in range to which some lane has no short path, each with a row of the path
  /// lengths that its lanes are allowed. Returns their number.
  SPANCOVER_HD int list_violations(const Tile& tile, const Lanes<Metric>& lanes, double range,
                                   Sweep& sweep, const Scratch& scratch) const {
    const double far = range * (1 + 1e-12);
    constexpr float rounding = 1e-6F;
    const auto slack = static_cast<float>(stretch * (1 - rounding));
    PerLane<float> checked;
    PerLane<float> toll;
    team::each([&](int lane) {
      const auto own = static_cast<float>(lanes.checked[lane] * sweep.scale());
      checked[lane] = own * (1 - rounding) - 1e-18F;
      toll[lane] = static_cast<float>(lanes.toll[lane] * sweep.scale());
    });
    PerLane<float> length;
    int count = 0;
    PerLane<double> gap;
    PerLane<float> allowed;
    tree.walk(tile.first_point, [&](int height, int first) {
      if (sweep.overflowed()) return false;
      const Ball ball = tree.ball(height, first);
      lanes.pack.measure(metric, ball.centre, gap);
      const LaneMask in_range = team::ballot([&](int lane) {
        return both(gap[lane] * (1 - 1e-12) - ball.radius < far,
                    gap[lane] * (1 + 1e-12) + ball.radius >= lanes.checked[lane]);
      });
      if (in_range == 0 || height > 3) return in_range != 0;

      for (int target = first; target < tree.end(height, first); ++target) {
        lanes.pack.estimate(metric, target, sweep.scale(), length);
        const int slot = sweep.slot_of(target);
        if (sweep.overflowed()) return false;
        const Row& paths = sweep.paths(slot);
        team::each([&](int lane) {
          const float most = slack * length[lane] - toll[lane];
          const bool asked = both(length[lane] >= checked[lane], length[lane] < 1 + rounding);
          allowed[lane] = asked ? most : float_infinity;
        });
        const LaneMask failing = team::ballot([&](int lane) {
          return both(paths[lane] > allowed[lane], target > lanes.centre[lane]);
        });
        if (failing == 0) continue;
        Row& row = scratch.allowances[count];
        team::each([&](int lane) {
          row[lane] = has_lane(failing, lane) ? allowed[lane] : float_infinity;
        });
        team::store(scratch.violations[count++], Violation{target, slot});
      }
      return false;
    });
    return count;
  }

  /// Gives an edge to the shortest violation until none is shorter than the bound. Returns the
  /// length up to which none is left.
  SPANCOVER_HD double repair(const Lanes<Metric>& lanes, double range, int count, Sweep& sweep,
                             const Scratch& scratch) const {
    while (!sweep.overflowed()) {
      int shortest = -1;
      float least = float_infinity;
      for (int i = 0; i < count;) {
        Row& allowed = scratch.allowances[i];
        const Row& paths = sweep.paths(scratch.violations[i].slot);
        const float own = team::least([&](int lane) {
          const float most = allowed[lane];
          return paths[lane] > most ? most : float_infinity;
        });
        if (own == float_infinity) {
          const Row& last = scratch.allowances[--count];
          team::each([&](int lane) { allowed[lane] = last[lane]; });
          team::store(scratch.violations[i], Violation{scratch.violations[count]});
          continue;
        }
        if (own < least) {
          least = own;
          shortest = i;
        }
        ++i;
      }
      if (shortest < 0) return range;

      // No violation is shorter than this, since a toll only lowers an allowance.
      const double floor = least / (stretch * sweep.scale());
      if (floor >= bound || sweep.own_edge_count() == tuning::most_proposals) {
        return lesser(floor, range * (1 - 1e-9));
      }
      Row& allowed = scratch.allowances[shortest];
      const Row& paths = sweep.paths(scratch.violations[shortest].slot);
      const int lane = lowest_bit(team::ballot(
          [&](int each) { return both(allowed[each] == least, paths[each] > least); }));
      team::store(allowed[lane], float{float_infinity});
      connect(team::broadcast(lanes.centre, lane), scratch.violations[shortest].target,
              least / sweep.scale(), sweep);
    }
    return 0;
  }

  /// Adds an edge that gives the pair a path of at most `allowed`.
  SPANCOVER_HD void connect(int source, int target, double allowed, Sweep& sweep) const {
    // Moving an end by r lengthens the edge by r, and the way to it takes at most tr.
    const double radius = 0.499 * (allowed - metric.distance(source, target)) / (1 + stretch);
    int from = relay_for(metric, tree, sweep, source, radius);
    int to = relay_for(metric, tree, sweep, target, radius);
    if (graph.contains(graph.lists[from], to)) {
      from = source;
      to = target;
    }
    // At a stretch within float rounding of 1, even an edge of its own looks too long for a pair.
    if (graph.contains(graph.lists[from], to)) return;
    sweep.add_own_edge(from, to, metric.distance(from, to));
    sweep.settle();
  }

  SPANCOVER_HD void publish(Count item, Outcome outcome, const Scratch& scratch) const {
    outcome.first_proposal = team::reserve(counters[0].proposals, outcome.proposal_count);
    team::store(outcomes[item], outcome);
    if (outcome.first_proposal + outcome.proposal_count > proposal_room) return;
    for (int i = 0; i < outcome.proposal_count; ++i) {
      team::store(proposals[outcome.first_proposal + i],
                  Proposal{scratch.own_arcs[2 * i + 1].head, scratch.own_arcs[Count{2} * i].head,
                           static_cast<int>(item)});
    }
  }
};

}  // namespace spancover::SPANCOVER_BACKEND
