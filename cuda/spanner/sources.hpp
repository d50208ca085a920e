// Who answers for which pairs.
//
// A pair belongs to its earlier point. At first every point is a source of its own. Far away, the
// centre a of a ball of radius r can stand for all its points: if d(a, y) + 2tr <= t|ay|, then each
// has a short path to y through a. So once a ball's points are checked out to its `reach`, where
// 2tr is a small share of the slack, the centre takes over. That keeps the number of long sweeps
// independent of the number of points. A tile is 32 consecutive sources of one level.
#pragma once

#include "../spatial/ball_tree.hpp"
#include "../spatial/packs.hpp"
#include "tuning.hpp"

namespace spancover::SPANCOVER_BACKEND {

struct Source {
  double checked;   ///< Every later point nearer than this to the centre is settled for the ball.
  double handover;  ///< From here on the level above answers.
  double radius;
  int centre;
  bool is_replaced;  ///< A level above has taken over.
  bool is_active;
};

struct Tile {
  double due;  ///< The bound at which it scans next.
  Ball ball;
  int first_point;
  int height;  ///< Of its sources in the ball tree.
  int retries;
  bool was_busy;  ///< Its last scan found violations.
};

SPANCOVER_HD inline bool is_long(const Tile& tile, double range) {
  return tile.height > 0 || range >= tuning::patient_from * tile.ball.radius;
}

/// A sweep far beyond its tile is dear, so such a tile sits out some rounds and then catches up in
/// one scan. Tiles wait for different times, which keeps edges arriving in about greedy order.
SPANCOVER_HD inline double patience(const Tile& tile, Count index, double checked) {
  if (!is_long(tile, checked)) return 1;
  const double draw = static_cast<std::uint32_t>(index * 2654435769U) * 0x1p-32;
  return 1 + tuning::patience * std::sqrt(draw);
}

// Its steps are public because nvcc allows device lambdas only in public functions.
class Sources {
 public:
  Sources(const Executor& executor, BallTree tree, View<double> nearest, double stretch,
          double haste)
      : executor_{&executor}, tree_{tree}, stretch_{stretch}, haste_{haste} {
    starts_.push_back(0);
    for (int height = 0; height < tree.top + tuning::level_bits; height += tuning::level_bits) {
      const Count tiles = divide_up(tree.size, Count{lane_count} << height);
      starts_.push_back(starts_.back() + tiles * lane_count);
    }
    sources_.reset(starts_.back());
    tiles_.reset(starts_.back() / lane_count);
    for (int level = 0; level < level_count(); ++level) lay_out(level, nearest);
  }

  [[nodiscard]] View<Source> sources() const { return sources_.view(); }
  [[nodiscard]] View<Tile> tiles() const { return tiles_.view(); }
  [[nodiscard]] int tile_count() const { return static_cast<int>(tiles_.size()); }

  /// Passes on responsibility, and returns the least length that is still unchecked.
  double refresh() {
    for (int level = 1; level < level_count(); ++level) gather_from_below(level);
    for (int level = level_count() - 1; level >= 0; --level) activate(level);
    const auto source = sources();
    const auto tile = tiles();
    const auto due = [=] SPANCOVER_HD(Count i) -> double {
      double least = infinity;
      for (Count j = i * lane_count; j < (i + 1) * lane_count; ++j) {
        if (source[j].is_active) least = lesser(least, source[j].checked);
      }
      tile[i].due = least * patience(tile[i], i, least);
      return tile[i].due;
    };
    return reduce(tiles_.size(), due, infinity, Least{});
  }

  void lay_out(int level, View<double> nearest) {
    const auto source = sources().from(starts_[level]);
    const auto tile = tiles().from(starts_[level] / lane_count);
    const auto tree = tree_;
    const int height = level * tuning::level_bits;
    const double parent_reach = level + 1 < level_count() ? reach_per_radius(level + 1) : 0;
    executor_->for_each(level_size(level), [=] SPANCOVER_HD(Count i) {
      if ((i << height) >= tree.size) {
        source[i] = {infinity, infinity, 0, tree.size - 1, false, false};
        return;
      }
      const auto first = static_cast<int>(i << height);
      if (i % lane_count == 0)
        tile[i / lane_count] = {infinity, tree.ball(lesser(height + lane_bits, tree.top), first),
                                first,    height,
                                0,        true};
      const Ball ball = tree.ball(lesser(height, tree.top), first);
      double handover = infinity;
      if (parent_reach > 0) {
        const Ball parent = tree.ball(lesser(height + tuning::level_bits, tree.top), first);
        handover = ((parent_reach + 1) * parent.radius + ball.radius) * 1.001;
      }
      source[i] = {height == 0 ? nearest[i] : 0, handover, ball.radius, ball.centre, false, false};
    });
  }

  void gather_from_below(int level) {
    const auto source = sources().from(starts_[level]);
    const auto child = sources().from(starts_[level - 1]);
    executor_->for_each(level_size(level - 1) >> tuning::level_bits, [=] SPANCOVER_HD(Count i) {
      double least = infinity;
      for (Count j = i << tuning::level_bits; j < (i + 1) << tuning::level_bits; ++j) {
        least = lesser(least, child[j].checked - child[j].radius);
      }
      source[i].checked = greater(source[i].checked, least * (1 - 1e-12) - source[i].radius);
    });
  }

  void activate(int level) {
    const bool has_parent = level + 1 < level_count();
    const auto source = sources().from(starts_[level]);
    const auto parent = sources().from(has_parent ? starts_[level + 1] : 0);
    const double reach = reach_per_radius(level);
    const double parent_reach = reach_per_radius(level + 1);
    executor_->for_each(level_size(level), [=] SPANCOVER_HD(Count i) {
      Source& own = source[i];
      if (has_parent) {
        const Source& above = parent[i >> tuning::level_bits];
        own.is_replaced = above.is_replaced || above.checked >= parent_reach * above.radius;
      }
      own.is_active =
          !own.is_replaced && own.checked >= reach * own.radius && own.checked < own.handover;
    });
  }

 private:
  [[nodiscard]] int level_count() const { return static_cast<int>(starts_.size()) - 1; }
  [[nodiscard]] Count level_size(int level) const { return starts_[level + 1] - starts_[level]; }

  [[nodiscard]] double reach_per_radius(int level) const {
    const double growth = std::sqrt(std::max(1.0, tree_.size / tuning::hasty_from));
    const double share = level == 1 ? tuning::first_margin : tuning::later_margin;
    const double most =
        tree_.size < tuning::vast_from ? tuning::largest_margin : tuning::vast_margin;
    const double margin = std::min(most, share * growth * haste_);
    // However large the stretch, a ball must be far from the points that it is checked against.
    return std::max(4.0, 2 * (stretch_ / (stretch_ - 1)) / margin);
  }

  const Executor* executor_;
  BallTree tree_;
  double stretch_;
  double haste_;
  std::vector<Count> starts_;
  Buffer<Source> sources_;
  Buffer<Tile> tiles_;
};

/// The sources of a tile that take part in one scan, a lane each.
template <class Metric>
struct Lanes {
  LaneMask mask = 0;
  Pack<Metric> pack;
  PerLane<int> centre;
  PerLane<double> checked;
  PerLane<double> toll;  ///< 2tr: what a path from the centre must leave for the rest of the ball.
};

}  // namespace spancover::SPANCOVER_BACKEND
