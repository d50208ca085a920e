#pragma once

#include "../sweep/sweep.hpp"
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
  View<std::uint64_t> turns;  ///< The low halves are the tiles of this wave.
  double stretch;
  double range;
  float least_bridged;  ///< In ranges. Bridging that ends short of this spares no round.
  int least_fall;       ///< In quanta: by how much a path must fall to go on.
  int most_edges;       ///< For one task. If it needs more, it stops and goes on in the next round.
  Scratch pool;
  View<Plan> plan;  ///< For its counts of edges and cost.
  View<std::uint64_t> edges;
  Count first_recent;  ///< The first edge whose arcs are still recent ones.
  View<EdgeRun> runs;
};

}  // namespace spancover::SPANCOVER_BACKEND
