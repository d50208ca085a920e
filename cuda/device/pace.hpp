// How coarsely a job works. These constants trade time against edges: the stretch holds at any pace
// that pays the toll and has a `slack_share` below 1.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <spancover/options.hpp>

namespace spancover::device {

struct Pace {
  /// Without the toll, only the pairs of net points are served, and there is no promise.
  bool pays_toll = true;
  double slack_share;  ///< Of t - 1, that the toll may take from the shortest pairs of a round.
  double round_ratio;  ///< A round's range, over the shortest pair that is open at its start.
  double looseness;    ///< Scales what a sweep may neglect, and a contraction add to a path.
  /// A round has 2^bits waves. With few, each can fill a GPU, but tiles that lie close run
  /// together and add nearly the same edges.
  int fewest_wave_bits;
  int most_wave_bits;
  double coarsening_price = 1;  ///< Scales what coarsening is taken to cost.

  /// The radius of the net at which an edge between two centres still serves their clusters.
  ///
  /// With radius r, centres are at least shortest - 2r apart, and the toll is at most 4tr. This
  /// keeps it below `slack_share` of their slack.
  [[nodiscard]] double widest_net(double shortest, double stretch) const {
    return shortest / (2 + 4 * stretch / ((stretch - 1) * slack_share));
  }
};

/// Gives the pace for a number of distinct points.
using PaceRule = Pace (*)(int);

/// Stays close to the greedy spanner.
inline Pace careful_pace(int /*size*/) {
  return {.slack_share = 0.22,
          .round_ratio = 1.3,
          .looseness = 0.25,
          .fewest_wave_bits = 4,
          .most_wave_bits = 6};
}

/// Careful up to 25,000 points, and ever hastier from there to 75,000.
inline Pace usual_pace(int size) {
  const double haste = std::sqrt(std::clamp((size - 25'000) / 50'000.0, 0.0, 1.0));
  Pace pace = careful_pace(size);
  pace.slack_share += haste * (0.48 - pace.slack_share);
  pace.round_ratio += haste * (1.9 - pace.round_ratio);
  pace.looseness += haste * (1 - pace.looseness);
  if (haste >= 0.5) {
    pace.fewest_wave_bits = 3;
    pace.most_wave_bits = 4;
  }
  if (size >= 50'000) pace.fewest_wave_bits = pace.most_wave_bits = 2;
  return pace;
}

/// That of the largest inputs, at any size.
inline Pace hasty_pace(int /*size*/) { return usual_pace(std::numeric_limits<int>::max()); }

/// The same, with the net coarsened in every round. A few hundred points then reach every kernel,
/// which is what a self-test wants.
inline Pace hastiest_pace(int size) {
  Pace pace = hasty_pace(size);
  pace.coarsening_price = 0;
  return pace;
}

/// For a cover, which is certified by itself. A coarser net would save little time, and cost many
/// trees where the density is uneven.
inline Pace draft_pace(int /*size*/) {
  return {.pays_toll = false,
          .slack_share = 1.6,
          .round_ratio = 1.9,
          .looseness = 1,
          .fewest_wave_bits = 3,
          .most_wave_bits = 4};
}

inline PaceRule pace_for(Effort effort) {
  if (effort == Effort::low) return hasty_pace;
  return effort == Effort::high ? careful_pace : usual_pace;
}

}  // namespace spancover::device
