#pragma once

#include "../sweep/sources.hpp"
#include "../sweep/sweep.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// A finished sweep as bridging sees it: from the 32 sources of one half of the tile, with lengths
/// as floats in units of the sweep's range.
template <class Metric>
struct HalfSweep {
  const Lanes<Metric>& lanes;
  int half;
  const Sweep& sweep;
  double stretch;
  double range;
  double scale = 1 / range;
  float quantum = static_cast<float>(scale / sweep.scale()) * (1 + margin::single);
  mutable Cost cost = 0;

  /// Longer paths count as not reached.
  [[nodiscard]] SPANCOVER_HD float limit() const { return static_cast<float>(stretch); }
  [[nodiscard]] SPANCOVER_HD int slot_count() const { return sweep.page_count() * lane_count; }

  [[nodiscard]] SPANCOVER_HD float path(int slot, int lane) const {
    return static_cast<float>(sweep.paths(slot).at(half, lane)) * quantum;
  }

  /// What a path from a source's centre must leave for the rest of its cluster.
  [[nodiscard]] SPANCOVER_HD double toll(int lane) const {
    return 2 * stretch * lanes.radius[lane];
  }
};

}  // namespace spancover::SPANCOVER_BACKEND
