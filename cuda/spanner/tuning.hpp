// Constants that trade time against edges. The stretch holds whatever their values.
#pragma once

#include "../device/backend.hpp"

namespace spancover::SPANCOVER_BACKEND::tuning {

// ---- Rounds and waves

/// A sweep covers the stretch times its range, and beyond this stretch few edges are left to save.
inline constexpr double largest_stretch = 8;

/// Pairs whose lengths are within this factor are settled in one round.
inline constexpr double class_ratio = 1.25;

/// A tile that needed no edge last time looks this much farther than its round asks.
inline constexpr double lookahead = 1.35;

/// From this many tile radii on, a tile waits until the bound has grown by up to this share.
inline constexpr double patient_from = 2;
inline constexpr double patience = 1.3;

/// A round runs in 2^fewest to 2^most waves: more as the bound passes this many tile radii, but not
/// so many that waves fall below this size.
inline constexpr int fewest_wave_bits = 2;
inline constexpr int most_wave_bits = 6;
inline constexpr double wave_spacing = 2;
inline constexpr int least_wave_size = 6;

/// A tile that has proposed this many edges stops, and goes on in the next round.
inline constexpr int most_proposals = 1024;

/// A proposal is compared with at least this many on either side, and with more while the wave's
/// tests stay under the second number.
inline constexpr Count least_window = 8;
inline constexpr Count conflict_tests = 1 << 16;

/// A sweep settles path lengths in about this many bands for each page of its width.
inline constexpr float sweep_bands = 3;

/// A sweep from coarse sources does not pass on a gain below this share of the slack. Their lanes
/// lie far apart, and would trade such gains again and again.
inline constexpr double least_coarse_gain = 0.02;

/// From this degree on, a vertex hands long edges to a near point of at most half its degree.
inline constexpr int crowded_degree = 12;

// ---- Coarse sources

/// Each level of sources stands for 2^level_bits sources of the level below.
inline constexpr int level_bits = 3;

/// The share of the slack t - 1 that a source may spend on standing for 8 points, and for more.
inline constexpr double first_margin = 0.15;
inline constexpr double later_margin = 0.3;

/// Long edges weigh less beside the short ones the more points there are. So from this many points
/// on the margins grow with the square root of their number, up to a limit. That limit is higher
/// where a sweep of the whole input no longer fits a cache.
inline constexpr double hasty_from = 32768;
inline constexpr double largest_margin = 0.4;
inline constexpr int vast_from = 200'000;
inline constexpr double vast_margin = 0.55;

// ---- Bridging

/// A search for an anchor starts from one in this many of the vertices between these shares of a
/// sweep's limit, and at most this many packs of 32. Farther ones have better paths, but are too
/// close to the nearest targets.
inline constexpr int anchor_share = 8;
inline constexpr float inner_anchors = 0.55F;
inline constexpr float outer_anchors = 0.8F;
inline constexpr int anchor_packs = 8;

/// By its radius over its distance, a ball is worth trying, is worth a search for anchors, or is
/// not worth splitting.
inline constexpr double try_below = 0.15;
inline constexpr double search_below = 0.1;
inline constexpr double split_above = 0.02;

/// A ball of up to 2^this points goes straight to its points; if it is near, one of twice as many.
inline constexpr int pointwise_height = 3;

/// Bridging gives up after trying this many balls, and one more for this many slots of its sweep.
inline constexpr Count spare_visits = 16384;
inline constexpr Count slots_per_visit = 2;

/// Targets a little nearer than an open one are seldom bridged, and dear to try. So bridging goes
/// on below this share of its distance.
inline constexpr double retreat = 0.9;

/// The horizon lies this many ranges beyond the tile.
inline constexpr double planar_horizon = 1.5;
inline constexpr double horizon = 2.3;

/// How often a tile widens its sweep for a gap between these numbers of ranges, before it goes
/// there.
inline constexpr int most_retries = 2;
inline constexpr double retry_from = 2;
inline constexpr double retry_below = 1000;

}  // namespace spancover::SPANCOVER_BACKEND::tuning
