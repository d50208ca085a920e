// One team's work: the greedy algorithm for the pairs of one tile out to its range, against a
// frozen graph and the team's own new edges.
#pragma once

#include "../bridging/bridging.hpp"
#include "degree.hpp"
#include "judge.hpp"
#include "schedule.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// The edges that one task added, by their places in the spanner's list.
struct EdgeRun {
  Count first;
  int count;
};

/// What all tasks of a wave share.
template <class Metric>
struct Wave {
  PointsView<Metric> points;
  NetView<Metric> net;
  SweptGraph graph;
  View<Tile> tiles;
  View<int> members;  ///< The tiles of this wave.
  double stretch;
  double range;
  double least_bridged;  ///< Bridging that ends short of this spares no round.
  double least_gain;     ///< The share of the longest path by which a path must fall to go on.
  int most_edges;  ///< For one task. If it needs more, it stops and goes on in the next round.
  Scratch pool;
  View<Plan> plan;  ///< For its counts of edges and cost.
  View<std::uint64_t> edges;
  Count first_recent;  ///< The first edge whose arcs are still recent ones.
  View<EdgeRun> runs;
};

template <class Metric>
class TileTask {
 public:
  SPANCOVER_HD TileTask(const Wave<Metric>& wave, int worker, int index)
      : wave_{wave},
        net_{wave.net},
        index_{index},
        tile_{wave.tiles[index]},
        scratch_{wave.pool.of_worker(worker)},
        sources_{net_, index, wave.range},
        sweep_{wave.graph, scratch_, wave.least_gain * SweptGraph::full_length},
        violations_{scratch_.keys.from(scratch_.page_room),
                    scratch_.page_keys.from(scratch_.page_room / lane_count)} {}

  SPANCOVER_HD Cost run(Count item) {
    open_pages();
    for (int half = 0; half < 2; ++half) {
      sweep_.add_sources(half, sources_.halves[half].mask, sources_.halves[half].vertex);
    }
    sweep_.settle();
    team::reserve(wave_.plan[0].swept, sweep_.cost());
    advance(repair());
    publish(item);
    return cost_ + sweep_.cost();
  }

 private:
  SPANCOVER_HD void open_pages() {
    const Ball around = tile_.around;
    const Region region{net_, around, sources_.lowest, wave_.range, wave_.stretch};
    const double checked = sources_.least_checked();
    cost_ += 1500 + region.for_pages(net_, sources_, [&](int page) {
      const int first = page << lane_bits;
      const auto vertex = [&](int lane) { return lesser(first + lane, net_.tree.size - 1); };
      Pack<Metric> vertices;
      PerLane<double> radii;
      PerLane<double> tops;
      PerLane<double> gaps;
      const LaneMask in_net = team::ballot([&](int lane) {
        vertices.set(net_.metric, lane, vertex(lane));
        radii[lane] = net_.tree.radii[vertex(lane)] + around.radius;
        tops[lane] = net_.clusters[vertex(lane)].highest;
        return both(first + lane < net_.tree.size, net_.clusters[vertex(lane)].is_net);
      });
      vertices.measure(net_.metric, around.centre, gaps);
      const auto lie_within = [&](double reach, double floor) {
        return team::ballot([&](int lane) {
          return both(gaps[lane] * margin::down - radii[lane] < reach, tops[lane] >= floor);
        });
      };
      const LaneMask far_enough =
          team::ballot([&](int lane) { return gaps[lane] * margin::up + radii[lane] >= checked; });
      sweep_.add_page({page, in_net & far_enough & lie_within(wave_.range, sources_.lowest)},
                      ~lie_within(region.reach, region.floor));
      violations_.add_page(0);
      cost_ += 100;
    });
  }

  /// Gives an edge to about the shortest violation, and passes on the gain, until none is left or
  /// the task may add no more. Returns the length up to which none is left.
  SPANCOVER_HD double repair() {
    Judge<Metric> judge{net_, sources_, tile_.around, sweep_, wave_.stretch, wave_.range};
    list_violations(judge);
    int unserved = SlotQueue::idle;
    for (int floor = 0; (floor = violations_.floor()) != SlotQueue::idle;) {
      const int threshold = floor + tuning::repair_band;
      violations_.drain(threshold, [&](int slot, int key) {
        if (edge_count() == wave_.most_edges) {
          unserved = lesser(unserved, key);
          return;
        }
        const Violation worst = team::out_of_line(
            [&] { return judge.worst(slot, sweep_.vertex_at(slot), scratch_.granted[slot]); });
        if (worst.floor <= threshold) connect(slot, worst);
        // The target's next violation is no shorter.
        team::only(0, [&] { violations_.offer(slot, worst.floor); });
        cost_ += 60;
      });
      cost_ += 60 + 30 * violations_.row_count();
    }
    cost_ += judge.cost();
    return lesser(wave_.range, unserved / sweep_.scale());
  }

  SPANCOVER_HD void list_violations(Judge<Metric>& judge) {
    for (int place = 0; place < sweep_.page_count(); ++place) {
      const Page page = sweep_.page(place);
      for (LaneMask left = page.targets; left != 0; left &= left - 1) {
        const int slot = place << lane_bits | lowest_bit(left);
        const int target = page.number << lane_bits | lowest_bit(left);
        if (judge.is_surely_served(slot, target)) continue;
        const int floor = judge.worst(slot, target, {}).floor;
        if (floor == SlotQueue::idle) continue;
        team::only(0, [&] {
          scratch_.granted[slot] = {};
          violations_.offer(slot, floor);
        });
      }
    }
  }

  [[nodiscard]] SPANCOVER_HD int edge_count() const { return sweep_.own_arc_count() / 2; }

  /// Adds an edge that serves the two clusters. The net's radius is such that one between their
  /// centres does.
  SPANCOVER_HD void connect(int slot, const Violation& violation) {
    LaneMask& granted = scratch_.granted[slot][violation.half];
    team::store(granted, granted | LaneMask{1} << violation.lane);
    const int source = team::broadcast(sources_.halves[violation.half].vertex, violation.lane);
    const int target = sweep_.vertex_at(slot);
    // At a stretch within a few quanta of 1, even an edge of its own looks too long for a pair.
    if (wave_.graph.has_edge(source, target)) return;

    const Metric& metric = wave_.points.metric;
    const int a = net_.clusters[source].point;
    const int b = net_.clusters[target].point;
    // Moving an end by r lengthens the edge by r, and the way to it takes at most tr.
    const double spare = violation.allowed / sweep_.scale() - metric.distance(a, b);
    const double radius = tuning::relay_share * spare / (1 + wave_.stretch);
    OwnEdge* own_edges = scratch_.fixed[0].own_edges.data();
    const Relays<Metric> relays{wave_.points, own_edges, edge_count()};
    const int from = relays.find(a, radius, cost_);
    const int to = relays.find(b, radius, cost_);
    const double detour = wave_.stretch * (metric.distance(a, from) + metric.distance(to, b));
    team::store(own_edges[edge_count()], OwnEdge{from, to});
    sweep_.add_own_arcs(source,
                        {target, (metric.distance(from, to) + detour) * margin::up, detour == 0});
    sweep_.settle();
    cost_ += 400;
  }

  /// Records how far each source is now checked: to `checked`, or as far as bridging shows.
  SPANCOVER_HD void advance(double checked) {
    // While a tile still finds many short edges, its anchors are too near to close anything.
    const double reach = wave_.range / tile_.radius;
    bool bridges = checked >= wave_.range &&
                   (reach >= tuning::bridge_from || edge_count() <= tuning::bridge_edges * reach);
    for (int half = 0; half < 2; ++half) {
      const Lanes<Metric>& own = sources_.halves[half];
      double open = 0;
      if (bridges && own.mask != 0) {
        open = team::out_of_line([&] { return bridge(half); });
        bridges = open > 0;
      }
      team::sync();
      team::each_in(own.mask, [&](int lane) {
        const double shown = greater(checked, open * margin::down - own.radius[lane]);
        net_.clusters[own.vertex[lane]].checked = greater(own.checked[lane], shown);
      });
    }
    team::sync();
    tile_.checked = least_checked(net_, index_);
    team::store(wave_.tiles[index_], tile_);
  }

  SPANCOVER_HD double bridge(int half) {
    const HalfSweep<Metric> seen{sources_.halves[half], half, sweep_, wave_.stretch, wave_.range};
    Bridging<Metric> bridging{net_, seen, sources_.enclose(net_.metric, half, half),
                              scratch_.fixed[0].anchors.data()};
    const double open = bridging.closed_up_to(wave_.least_bridged);
    cost_ += seen.cost;
    return open;
  }

  SPANCOVER_HD void publish(Count item) const {
    const int count = edge_count();
    const Count first = count > 0 ? team::reserve(wave_.plan[0].edges, count) : 0;
    team::store(wave_.runs[item], EdgeRun{first, count});
    const FixedScratch& own = scratch_.fixed[0];
    for (int done = 0; done < count; done += lane_count) {
      team::each_below(lesser(count - done, int{lane_count}), [&](int lane) {
        const int i = done + lane;
        wave_.edges[first + i] = pack_key(own.own_edges[i].from, own.own_edges[i].to);
        for (int end = 0; end < 2; ++end) {
          wave_.graph.recent[2 * (first + i - wave_.first_recent) + end] =
              own.own_arcs[2 * i + end];
        }
      });
    }
  }

  const Wave<Metric>& wave_;
  const NetView<Metric>& net_;
  int index_;
  Tile tile_;
  Scratch scratch_;
  Sources<Metric> sources_;
  Sweep sweep_;
  SlotQueue violations_;
  Cost cost_ = 0;
};

template <class Metric>
struct RunTileTask {
  Wave<Metric> wave;

  SPANCOVER_HD Cost operator()(int worker, Count item) const {
    return TileTask<Metric>{wave, worker, wave.members[item]}.run(item);
  }
};

}  // namespace spancover::SPANCOVER_BACKEND
