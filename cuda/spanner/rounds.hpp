// The greedy algorithm in rounds. A round settles all pairs up to its range, which is a fixed
// multiple of the shortest pair that is still open. It first coarsens the net to suit those pairs.
// Then the tiles that are due run in waves, each wave against the edges of those before it.
//
// Every pair ends up with a t-path, by induction on its length: the cluster of its lower point
// found a short path, was given an edge, or was bridged by a shorter pair, and edges are never
// removed.
#pragma once

#include <cmath>

#include "../device/job.hpp"
#include "../net/net.hpp"
#include "tile_task.hpp"

namespace spancover::SPANCOVER_BACKEND {

// Its steps are public because nvcc allows device lambdas only in public functions.
template <class Metric>
class Rounds {
 public:
  Rounds(const Executor& executor, Primitives& primitives, const OrderedPoints<Metric>& layout,
         View<double> nearest, const device::Job& job)
      : executor_{executor},
        primitives_{primitives},
        job_{job},
        stretch_{std::min(job.stretch, tuning::largest_stretch)},
        largest_share_{job.largest_share()},
        pace_{job.pace(static_cast<int>(largest_share_ * layout.tree.size))},
        net_{executor, primitives, layout, nearest, pace_.pays_toll},
        graph_{executor, primitives, layout.tree.size},
        pool_{job.scratch_bytes > 0 ? job.scratch_bytes : Executor::default_scratch_bytes()},
        used_waves_{layout.batch.view().count} {
    executor.fill(plan_, Plan{});
    cut_tiles();
  }

  /// Returns the edges as keys of two points. An edge may be there twice.
  Buffer<std::uint64_t> run(double diameter) && {
    Plan plan = make_plan({});
    finest_gap_ = plan.checked;
    if (!(finest_gap_ >= smallest_length)) {
      throw InputError{
          "two points are less than 1e-290 apart, which is the limit for a distance that is not 0"};
    }
    while (plan.checked <= diameter) {
      const double done = (std::log(plan.checked) - std::log(finest_gap_)) /
                          (std::log(2 * diameter) - std::log(finest_gap_));
      plan = run_round(plan.checked, std::min(1.0, done));
    }
    edges_.reset(plan.edges);
    return std::move(edges_);
  }

  /// Returns a plan in which no tile is due.
  Plan run_round(double shortest, double progress) {
    const Round round{shortest * pace_.round_ratio, net_radius_for(shortest),
                      pace_.fewest_wave_bits, pace_.most_wave_bits};
    Plan plan = make_plan(round);
    if (is_worth_coarsening(round, plan)) {
      coarsen(round.net_radius);
      plan = make_plan(round);
    }
    // A task stops once it has added its share of edges, and then it runs again.
    const Plan before = plan;
    for (; plan.checked < round.range; plan = make_plan(round))
      run_waves(plan, round.range, progress);
    slot_weight_ =
        std::max(1.0, static_cast<double>(plan.swept - before.swept) /
                          static_cast<double>(before.pages * tuning::usual_page_cost + 1));
    return plan;
  }

  /// A net that is already small costs little, and saves weight where edges are longest.
  [[nodiscard]] double net_radius_for(double shortest) const {
    const double most = pace_.widest_net(shortest, stretch_);
    const double enough = net_radius_ * std::sqrt(largest_share_ * net_.size() / tuning::small_net);
    return net_radius_ > 0 ? std::clamp(enough, most / tuning::finest_net, most) : most;
  }

  /// Coarsening costs about as much as a few sweeps of the whole graph.
  bool is_worth_coarsening(const Round& round, const Plan& plan) {
    if (net_.size() <= tile_size || round.net_radius <= std::max(net_radius_, finest_gap_))
      return false;
    const double slots = static_cast<double>(plan.pages) * lane_count * slot_weight_;
    const bool is_urgent = plan.specks > 1 || plan.most_pages > tuning::most_pages;
    const double price = is_urgent ? 0 : pace_.coarsening_price;
    if (slots < price * tuning::coarsening_cost * graph_.size()) return false;
    fold(plan.edges);
    const double crowded = net_.count_crowded(graph_.view(), round.net_radius);
    const double cost =
        tuning::coarsening_cost * graph_.size() + tuning::contraction_cost * crowded;
    return crowded > 0 && slots * crowded / graph_.size() >= price * cost;
  }

  void coarsen(double radius) {
    assert(radius >= net_radius_);
    net_radius_ = radius;
    net_.coarsen(graph_, radius,
                 {tuning::witness_share * pace_.looseness * (1 - 1 / stretch_),
                  tuning::witness_length * radius});
    cut_tiles();
  }

  void cut_tiles() {
    tiles_.reset(net_.member_batch().piece_count(tile_size));
    turns_.reset(tiles_.size());
    runs_.reset(tiles_.size());
    executor_.for_each_warp(tiles_.size(),
                            StartTile<Metric>{net_.view(), net_.member_batch().view(),
                                              net_.vertex_batch().view(), tiles_.view()});
  }

  Plan make_plan(const Round& round) {
    const auto plan = plan_.view();
    const auto used_waves = used_waves_.view();
    executor_.for_each(used_waves_.size(), [=] SPANCOVER_HD(Count cloud) {
      used_waves[cloud] = 0;
      if (cloud == 0) plan[0] = {infinity, plan[0].edges, plan[0].swept, 0, 0, 0, {}};
    });
    executor_.for_each_warp(tiles_.size(),
                            PlanTile<Metric>{net_.view(), tiles_.view(), stretch_, round, plan,
                                             turns_.view(), used_waves});
    executor_.for_each(tiles_.size(), CloseUpWaves{tiles_.view(), plan, turns_.view(), used_waves});
    const Plan made = plan_.read(0);
    if (made.edges > job_.max_edges) {
      throw ResourceError{"the spanner passed the limit of " + std::to_string(job_.max_edges) +
                          " edges, so the input is far from doubling at this stretch; raise "
                          "`stretch` or `max_edges`"};
    }
    return made;
  }

  void fold(Count edge_count) {
    if (edge_count > first_recent_) graph_.fold();
    first_recent_ = edge_count;
  }

  /// Takes all the room that the round could need, so that its waves run without a wait.
  void run_waves(const Plan& plan, double range, double progress) {
    if ((plan.edges - first_recent_) * tuning::fold_above > graph_.size()) fold(plan.edges);
    Count due = 0;
    for (const int size : plan.wave_sizes) due += size;
    const Count most_edges = std::clamp<Count>(tuning::round_edges / due, tuning::least_new_edges,
                                               tuning::most_new_edges);
    edges_.grow(plan.edges + due * most_edges, plan.edges);
    graph_.reserve_recent(2 * (plan.edges - first_recent_), 2 * due * most_edges);
    const int tiles = std::ranges::max(plan.wave_sizes);
    const int width = crew_width(plan.most_pages, tiles);
    pool_.prepare(executor_, graph_.size(), plan.most_pages,
                  std::min({tiles, Executor::crew_count<RunTileTask<Metric>>(width),
                            affordable_crews(plan, due)}));

    primitives_.sort(turns_);
    Wave<Metric> wave{net_.points(),   net_.view(),
                      quantise(range), tiles_.view(),
                      turns_.view(),   stretch_,
                      range,           static_cast<float>(pace_.round_ratio),
                      least_fall(),    static_cast<int>(most_edges),
                      pool_.view(),    plan_.view(),
                      edges_.view(),   first_recent_,
                      runs_.view()};
    for (const int size : plan.wave_sizes) {
      if (size == 0) continue;
      job_.report("spanner", progress);
      executor_.for_each_crew(size, RunTileTask<Metric>{wave}, pool_.crews(), width,
                              [&] { job_.report("spanner", progress); });
      add_edges(size);
      wave.turns = wave.turns.from(size);
    }
    pool_.discard();
  }

  /// A CPU's memory holds only what its crews write. The largest sweeps come first, so each crew
  /// writes about twice the mean. Those that no coarsening could bound keep their cores.
  [[nodiscard]] int affordable_crews(const Plan& plan, Count due) const {
    if (is_gpu || job_.scratch_bytes > 0) return std::numeric_limits<int>::max();
    const Count pages =
        std::min({plan.most_pages, 2 * plan.pages / due, Count{tuning::most_pages}});
    const Count bytes = Count{tuning::sweep_bytes_per_point} * net_.points().tree.size +
                        tuning::sweep_bytes_per_edge * plan.edges;
    return static_cast<int>(std::max<Count>(tuning::fewest_cpu_crews,
                                            bytes / (pages * ScratchPool::written_page_bytes)));
  }

  [[nodiscard]] int least_fall() const {
    const double share = tuning::least_gain * pace_.looseness * (1 - 1 / stretch_);
    return std::bit_floor<unsigned>(std::max(1, static_cast<int>(share * SweptGraph::full_length)));
  }

  SweptGraph quantise(double range) {
    steps_.grow(graph_.arena_size());
    const SweptGraph graph{graph_.view(), steps_.view(),
                           SweptGraph::full_length / (stretch_ * range)};
    const auto convert = [=] SPANCOVER_HD(Count vertex) {
      const ArcList list = graph.lists[vertex];
      for (Count i = list.first; i < list.first + list.size; ++i)
        graph.steps[i] = graph.step_of(graph.arcs[i]);
    };
    executor_.for_each(graph_.size(), convert, 200);
    return graph;
  }

  /// Shows the edges of a wave's tasks to later waves.
  void add_edges(Count tasks) {
    const auto graph = graph_.view();
    const auto runs = runs_.view();
    const auto edges = edges_.view();
    const auto degrees = net_.points().degrees;
    const Count first_recent = first_recent_;
    const auto link = [=] SPANCOVER_HD(Count item) {
      const EdgeRun run = runs[item / lane_count];
      for (Count i = run.first + item % lane_count; i < run.first + run.count; i += lane_count) {
        graph.link(2 * (i - first_recent));
        graph.link(2 * (i - first_recent) + 1);
        atomic_add(degrees[high_half(edges[i])], 1);
        atomic_add(degrees[low_half(edges[i])], 1);
      }
    };
    executor_.for_each(tasks * lane_count, link, 60);
  }

 private:
  /// Quanta for each unit of a shorter length would overflow.
  static constexpr double smallest_length = 0.99e-290;

  const Executor& executor_;
  Primitives& primitives_;
  const device::Job& job_;
  double stretch_;
  double largest_share_;  ///< A batch is paced as its largest cloud would be.
  device::Pace pace_;
  Net<Metric> net_;
  double net_radius_ = 0;
  double finest_gap_ = 0;
  /// What a slot cost in the last round, over the usual. Scattered sources each cross a dense
  /// region at a time of their own, so it can be far above 1.
  double slot_weight_ = 1;
  ArcArena graph_;
  ScratchPool pool_;
  Buffer<std::uint64_t> used_waves_;
  Buffer<Quanta> steps_;
  Buffer<Tile> tiles_;
  Buffer<std::uint64_t> turns_;
  Buffer<Plan> plan_{1};
  Buffer<EdgeRun> runs_;
  Buffer<std::uint64_t> edges_;
  Count first_recent_ = 0;
};

}  // namespace spancover::SPANCOVER_BACKEND
