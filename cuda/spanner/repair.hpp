// Gives an edge to about the shortest violation of a tile, and passes on the gain, until none is
// left or the task may add no more. One warp chooses the edges, and the whole crew sweeps.
#pragma once

#include "degree.hpp"
#include "judge.hpp"
#include "wave.hpp"

namespace spancover::SPANCOVER_BACKEND {

template <class Metric>
class Repair {
 public:
  SPANCOVER_HD Repair(Crew& crew, const Wave<Metric>& wave, const Scratch& scratch,
                      const Sources<Metric>& sources, const Judge<Metric>& judge, Sweep& sweep,
                      SlotQueue::Floors& floors)
      : crew_{crew},
        wave_{wave},
        net_{wave.net},
        scratch_{scratch},
        sources_{sources},
        sweep_{sweep},
        judge_{judge},
        violations_{scratch.keys.from(scratch.page_room), floors, sweep.page_count()} {}

  /// Returns the length up to which no violation is left.
  SPANCOVER_HD double run() {
    crew_.spread(sweep_.page_count(), [&](int place) {
      violations_.clear_page(place, 0);
      return 15;
    });
    crew_.spread(sweep_.page_count(), [&](int place) { return list_violations(place); });
    while (crew_.alone([&](Cost& cost) { return add_edge(cost) ? 1 : 0; }) != 0) {
      ++edge_count_;
      sweep_.settle(tuning::repair_bands);
    }
    return lesser(wave_.range, crew_.sync(unserved_) / sweep_.scale());
  }

  [[nodiscard]] SPANCOVER_HD int edge_count() const { return edge_count_; }

 private:
  SPANCOVER_HD Cost list_violations(int place) {
    const Page page = sweep_.page(place);
    const auto fetch = [&](int lane) { return judge_.target(page.number << lane_bits | lane); };
    warp::in_turn(page.targets, fetch, [&](int lane, const auto& target) {
      const int slot = place << lane_bits | lane;
      if (judge_.is_surely_served(sweep_.paths(slot), target)) return;
      const int floor = judge_.worst(sweep_.paths(slot), target, {}).floor;
      if (floor == SlotQueue::idle) return;
      warp::only(0, [&] {
        scratch_.granted[slot] = {};
        violations_.offer(slot, floor);
      });
    });
    return 50 + judge_.take_cost();
  }

  /// Goes on through the violations, a band at a time. Returns whether it has added an edge.
  SPANCOVER_HD bool add_edge(Cost& cost) {
    for (;;) {
      const SlotQueue::Entry next = violations_.take_next(threshold_, group_);
      cost += 100;
      if (next.key == SlotQueue::idle) {
        const int floor = violations_.floor();
        if (floor == SlotQueue::idle) return false;
        threshold_ = floor + tuning::repair_band;
        group_ = 0;
        cost += 60 + sweep_.page_count();
      } else if (edge_count_ == wave_.most_edges) {
        unserved_ = lesser(unserved_, next.key);
      } else {
        const Violation worst = warp::out_of_line([&] {
          return judge_.worst(sweep_.paths(next.slot), judge_.target(sweep_.vertex_at(next.slot)),
                              scratch_.granted[next.slot]);
        });
        cost += judge_.take_cost();
        // The target's next violation is no shorter.
        warp::only(0, [&] { violations_.offer(next.slot, worst.floor); });
        if (worst.floor <= threshold_ && connect(next.slot, worst, cost)) return true;
      }
    }
  }

  /// Adds an edge that serves the two clusters. The net's radius is such that one between their
  /// centres does. Returns whether it is new.
  SPANCOVER_HD bool connect(int slot, const Violation& violation, Cost& cost) const {
    LaneMask& granted = scratch_.granted[slot][violation.half];
    warp::store(granted, granted | LaneMask{1} << violation.lane);
    const int source = warp::broadcast(sources_.halves[violation.half].vertex, violation.lane);
    const int target = sweep_.vertex_at(slot);
    assert(source != target && net_.clusters[target].is_net);
    // At a stretch within a few quanta of 1, even an edge of its own looks too long for a pair.
    if (wave_.graph.has_edge(source, target)) return false;

    const Metric& metric = wave_.points.metric;
    const int a = net_.clusters[source].point;
    const int b = net_.clusters[target].point;
    // Moving an end by r lengthens the edge by r, and the way to it takes at most tr.
    const double spare = violation.allowed / sweep_.scale() - metric.distance(a, b);
    const double radius = tuning::relay_share * spare / (1 + wave_.stretch);
    OwnEdge* own_edges = scratch_.fixed[0].own_edges.data();
    const Relays<Metric> relays{wave_.points, own_edges, edge_count_};
    const int from = relays.find(a, radius, cost);
    const int to = relays.find(b, radius, cost);
    const double detour = wave_.stretch * (metric.distance(a, from) + metric.distance(to, b));
    warp::store(own_edges[edge_count_], OwnEdge{from, to});
    sweep_.add_own_arcs(edge_count_, source,
                        {target, (metric.distance(from, to) + detour) * margin::up, detour == 0});
    cost += 400;
    return true;
  }

  Crew& crew_;
  const Wave<Metric>& wave_;
  const NetView<Metric>& net_;
  const Scratch& scratch_;
  const Sources<Metric>& sources_;
  Sweep& sweep_;
  Judge<Metric> judge_;
  SlotQueue violations_;
  int edge_count_ = 0;
  // Only the warp that chooses keeps these.
  int threshold_ = -1;  ///< The end of the band in hand.
  int group_ = 0;       ///< The group of pages that the band has come to.
  int unserved_ = SlotQueue::idle;
};

}  // namespace spancover::SPANCOVER_BACKEND
