// One crew's work: the greedy algorithm for the pairs of one tile out to its range, against a
// frozen graph and the task's own new edges.
#pragma once

#include "../bridging/bridging.hpp"
#include "repair.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// What the warps of a task share.
template <class Metric>
struct TaskBoard {
  Shared<Sources<Metric>> sources;
  Shared<JudgedSources> judged;
  SlotQueue::Floors sweep_floors;
  SlotQueue::Floors violation_floors;
  Region region;
  double least_checked;
  std::array<Row<float>, 2> bridged;  ///< How far from each source, in ranges.
  int failed_half;                    ///< The first whose bridging has given up, or 2.
};

template <class Metric>
class TileTask {
 public:
  SPANCOVER_HD TileTask(Crew& crew, TaskBoard<Metric>& board, const Wave<Metric>& wave, int worker,
                        int index)
      : crew_{crew},
        board_{board},
        wave_{wave},
        net_{wave.net},
        sources_{*board.sources},
        index_{index},
        scratch_{wave.pool.of_worker(worker)},
        sweep_{crew,
               wave.graph,
               scratch_,
               board.sweep_floors,
               crew.alone([&](Cost& cost) { return prepare(cost); }),
               wave.least_fall} {}

  SPANCOVER_HD void run(Count item) {
    crew_.spend(300);
    crew_.spread(sweep_.page_count(), [&](int place) { return open_page(place); });
    crew_.spread(2, [&](int side) {
      sweep_.add_sources(side, sources_.halves[side].mask, sources_.halves[side].vertex);
      return 30;
    });
    warp::reserve(wave_.plan[0].swept, sweep_.settle(tuning::sweep_bands));

    Repair<Metric> repair{
        crew_, wave_, scratch_, sources_, judge(), sweep_, board_.violation_floors};
    const double checked = repair.run();
    // While a tile still finds many short edges, its anchors are too near to close anything.
    const double reach = wave_.range / tile().radius;
    const bool bridges =
        checked >= wave_.range &&
        (reach >= tuning::bridge_from || repair.edge_count() <= tuning::bridge_edges * reach);
    if (bridges)
      crew_.spread(2, [&](int side) { return warp::out_of_line([&] { return bridge(side); }); });
    crew_.alone([&](Cost& cost) {
      advance(checked, bridges ? board_.failed_half : 0);
      publish(item, repair.edge_count());
      cost += 300;
      return 0;
    });
    sweep_.close_pages();
  }

 private:
  [[nodiscard]] SPANCOVER_HD Tile& tile() const { return wave_.tiles[index_]; }

  [[nodiscard]] SPANCOVER_HD Judge<Metric> judge() const {
    return {net_,          sources_,   *board_.judged, tile().around, wave_.graph.scale,
            wave_.stretch, wave_.range};
  }

  /// For one warp. Fills the board, lists the pages of the sweep, and returns how many there are.
  SPANCOVER_HD int prepare(Cost& cost) const {
    sources_.load(net_, tile().members, wave_.range);
    judge().prepare();
    const Region region{net_,        tile().around, tile().cloud, sources_.lowest,
                        wave_.range, wave_.stretch};
    const double least_checked = sources_.least_checked();
    warp::only(0, [&] {
      board_.region = region;
      board_.least_checked = least_checked;
      board_.failed_half = 2;
    });
    int count = 0;
    cost += 600 + region.for_pages(net_, sources_, [&](int page) {
      assert(count + 1 < scratch_.page_room);  // The plan has counted the same pages.
      warp::only(0, [&] { scratch_.pages[count].number = page; });
      ++count;
    });
    return count;
  }

  SPANCOVER_HD Cost open_page(int place) const {
    const Region region = board_.region;
    const double least_checked = board_.least_checked;
    const int first = sweep_.page(place).number << lane_bits;
    const auto vertex = [&](int lane) { return lesser(first + lane, net_.tree.size - 1); };
    Pack<Metric> vertices;
    PerLane<double> radii;
    PerLane<double> tops;
    PerLane<double> gaps;
    const LaneMask in_net = warp::ballot([&](int lane) {
      vertices.set(net_.metric, lane, vertex(lane));
      radii[lane] = net_.tree.radii[vertex(lane)] + region.around.radius;
      tops[lane] = net_.clusters[vertex(lane)].highest;
      return both(region.cloud.holds(first + lane), net_.clusters[vertex(lane)].is_net);
    });
    vertices.measure(net_.metric, region.around.centre, gaps);
    const auto lie_within = [&](double reach, double floor) {
      return warp::ballot([&](int lane) {
        return both(gaps[lane] * margin::down - radii[lane] < reach, tops[lane] >= floor);
      });
    };
    const LaneMask far_enough = warp::ballot(
        [&](int lane) { return gaps[lane] * margin::up + radii[lane] >= least_checked; });
    warp::store(scratch_.pages[place].targets,
                in_net & far_enough & lie_within(wave_.range, sources_.lowest));
    sweep_.open_page(place, ~lie_within(region.reach, region.floor));
    return 150;
  }

  /// Once a half gives up, the tile is due in the next round anyway, so the later half counts as
  /// given up too. Whether that one stops early is left to chance, but changes nothing.
  SPANCOVER_HD Cost bridge(int half) const {
    const Lanes<Metric>& own = sources_.halves[half];
    const auto is_in_vain = [&] { return warp::peek(board_.failed_half) <= half; };
    Cost cost = 20;
    for (LaneMask left = own.mask; left != 0 && !is_in_vain();) {
      const SweepView<Metric> seen{net_, own, left, half, sweep_, wave_.stretch, wave_.range};
      const float open =
          bridged_up_to(net_, board_.region.cloud, seen, scratch_.fixed[0].anchors[half].data(),
                        wave_.least_bridged, is_in_vain);
      warp::each_in(seen.mask, [&](int lane) { board_.bridged[half][lane] = open; });
      if (open == 0) warp::only(0, [&] { warp::lower(board_.failed_half, half); });
      assert(seen.mask != 0 && (open == 0 || open >= wave_.least_bridged));
      left &= ~seen.mask;
      cost += seen.cost;
    }
    return cost;
  }

  /// Records how far each source is now checked: to `checked`, or in the first halves as far as
  /// bridging shows.
  SPANCOVER_HD void advance(double checked, int bridged_halves) const {
    for (int half = 0; half < 2; ++half) {
      const Lanes<Metric>& own = sources_.halves[half];
      warp::each_in(own.mask, [&](int lane) {
        const double open = half < bridged_halves ? board_.bridged[half][lane] * wave_.range : 0;
        const double shown = greater(checked, open * margin::down - own.radius[lane]);
        net_.clusters[own.vertex[lane]].checked = greater(own.checked[lane], shown);
      });
    }
    warp::sync();
    warp::store(tile().checked, least_checked(net_, tile().members));
  }

  SPANCOVER_HD void publish(Count item, int count) const {
    const Count first = count > 0 ? warp::reserve(wave_.plan[0].edges, count) : 0;
    warp::store(wave_.runs[item], EdgeRun{first, count});
    const FixedScratch& own = scratch_.fixed[0];
    for (int done = 0; done < count; done += lane_count) {
      warp::each_below(lesser(count - done, int{lane_count}), [&](int lane) {
        const int i = done + lane;
        wave_.edges[first + i] = pack_key(own.own_edges[i].from, own.own_edges[i].to);
        for (int end = 0; end < 2; ++end) {
          wave_.graph.recent[2 * (first + i - wave_.first_recent) + end] =
              own.own_arcs[2 * i + end];
        }
      });
    }
  }

  Crew& crew_;
  TaskBoard<Metric>& board_;
  const Wave<Metric>& wave_;
  const NetView<Metric>& net_;
  Sources<Metric>& sources_;
  int index_;
  Scratch scratch_;
  Sweep sweep_;
};

template <class Metric>
struct RunTileTask {
  using Board = TaskBoard<Metric>;

  Wave<Metric> wave;

  SPANCOVER_HD void operator()(Crew& crew, Board& board, int worker, Count item) const {
    TileTask<Metric>{crew, board, wave, worker, low_half(wave.turns[item])}.run(item);
  }
};

}  // namespace spancover::SPANCOVER_BACKEND
