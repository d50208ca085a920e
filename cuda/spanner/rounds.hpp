// The greedy algorithm in rounds. A round settles one class of lengths: the tiles that are due run
// in waves, each wave against the edges of those before it.
//
// Every pair ends up with a t-path, by induction on its length: its source either found a short
// path, was given an edge, or was bridged by a shorter pair, and edges are never removed.
#pragma once

#include <cmath>

#include "../job.hpp"
#include "conflicts.hpp"

namespace spancover::SPANCOVER_BACKEND {

inline constexpr int wave_count = 1 << tuning::most_wave_bits;

/// Tiles take turns by the low bits of their number, so those of one wave lie apart. The longer the
/// pairs are against the tile's own size, the more turns there are.
SPANCOVER_HD inline int wave_of(const Tile& tile, int index, double bound, int most_bits) {
  int bits = tuning::fewest_wave_bits;
  for (double gap = tile.ball.radius * tuning::wave_spacing; gap < bound && bits < most_bits;
       gap *= 1.4) {
    ++bits;
  }
  int wave = 0;
  for (int bit = 0; bit < bits; ++bit) {
    wave |= ((index >> bit) & 1) << (tuning::most_wave_bits - 1 - bit);
  }
  return wave;
}

// Its steps are public because nvcc allows device lambdas only in public functions.
template <class Metric>
class Rounds {
 public:
  Rounds(const Executor& executor, Primitives& primitives, Metric metric, BallTree tree,
         View<double> nearest, const device::Job& job)
      : executor_{executor},
        primitives_{primitives},
        job_{job},
        metric_{metric},
        tree_{tree},
        stretch_{std::min(job.stretch, tuning::largest_stretch)},
        graph_{executor, tree.size},
        sources_{executor, tree, nearest, stretch_, job.haste},
        pool_{tree.size,
              job.scratch_bytes > 0 ? job.scratch_bytes : Executor::default_scratch_bytes()} {}

  /// Returns the edges as keys (lower end, higher end).
  Buffer<std::uint64_t> run(double diameter) {
    const double shortest = sources_.refresh();
    const double scales = std::log(2 * diameter / shortest);
    double bound = 0;
    for (double due = shortest; due < infinity; due = sources_.refresh()) {
      bound = std::max(bound, due * tuning::class_ratio);
      Count first = 0;
      for (const Count size : schedule(bound)) {
        if (size == 0) continue;
        job_.report("spanner", std::min(1.0, std::log(bound / shortest) / scales));
        run_wave(schedule_.view().from(first), size, bound);
        first += size;
      }
    }
    return graph_.edges();
  }

  /// Lists the tiles that are due, wave by wave, and returns the size of each wave.
  std::vector<Count> schedule(double bound) {
    const auto tiles = sources_.tiles();
    const auto is_due = [=] SPANCOVER_HD(int i) -> bool { return tiles[i].due < bound; };
    primitives_.select(sources_.tile_count(), is_due, due_);
    schedule_.reset(due_.size());
    wave_sizes_.fill(0);
    const auto due = due_.view();
    const auto key = schedule_.view();
    const auto sizes = wave_sizes_.view();
    const int most_bits =
        std::min(tuning::most_wave_bits, std::ilogb(1 + due_.size() / tuning::least_wave_size));
    executor_.for_each(due_.size(), [=] SPANCOVER_HD(Count i) {
      const int wave = wave_of(tiles[due[i]], due[i], bound, most_bits);
      key[i] = pack_key(wave, due[i]);
      atomic_add(sizes[wave], 1);
    });
    primitives_.sort(schedule_);
    return wave_sizes_.download();
  }

  void run_wave(View<std::uint64_t> wave, Count size, double bound) {
    outcomes_.reset(size);
    while (true) {
      const TileScan<Metric> scan{metric_,
                                  tree_,
                                  graph_.view(),
                                  sources_.sources(),
                                  sources_.tiles(),
                                  stretch_,
                                  bound,
                                  wave,
                                  pool_.view(),
                                  outcomes_.view(),
                                  proposals_.view(),
                                  proposals_.size(),
                                  counters_.view()};
      counters_.fill({0, 0});
      executor_.for_each_team(size, pool_.teams(), scan);
      const WaveCounters counters = counters_.read(0);
      if (counters.overflows > 0) {
        pool_.grow();
      } else if (counters.proposals > proposals_.size()) {
        proposals_.reset(2 * counters.proposals);
      } else {
        if (counters.proposals > 0) add_edges(scan, size);
        return advance(wave, size);
      }
    }
  }

  void add_edges(const TileScan<Metric>& scan, Count scans) {
    conflicts_.resolve(executor_, primitives_, scan, scans, arcs_);
    edge_count_ += graph_.insert(metric_, {arcs_.view(), arcs_.size()}) / 2;
    if (edge_count_ > job_.max_edges) {
      throw ResourceError{"the spanner passed the limit of " + std::to_string(job_.max_edges) +
                          " edges, so the input is far from doubling at this stretch; raise "
                          "--stretch or --max-edges"};
    }
  }

  void advance(View<std::uint64_t> wave, Count size) {
    const auto outcomes = outcomes_.view();
    const auto sources = sources_.sources();
    const auto tiles = sources_.tiles();
    executor_.for_each(size * lane_count, [=] SPANCOVER_HD(Count i) {
      const Outcome& outcome = outcomes[i / lane_count];
      const Count tile = low_half(wave[i / lane_count]);
      const auto lane = static_cast<int>(i % lane_count);
      if (lane == 0) {
        tiles[tile].was_busy = outcome.is_busy;
        tiles[tile].retries += outcome.will_retry ? 1 : 0;
      }
      double& checked = sources[tile * lane_count + lane].checked;
      if (has_lane(outcome.lanes, lane)) checked = greater(checked, outcome.checked);
    });
  }

 private:
  const Executor& executor_;
  Primitives& primitives_;
  const device::Job& job_;
  Metric metric_;
  BallTree tree_;
  double stretch_;
  Adjacency graph_;
  Sources sources_;
  ScratchPool pool_;
  Conflicts conflicts_;
  Count edge_count_ = 0;
  Buffer<int> due_;
  Buffer<std::uint64_t> schedule_;
  Buffer<Count> wave_sizes_{wave_count};
  Buffer<Outcome> outcomes_;
  Buffer<Proposal> proposals_{tree_.size};
  Buffer<WaveCounters> counters_{1};
  Buffer<std::uint64_t> arcs_;
};

}  // namespace spancover::SPANCOVER_BACKEND
