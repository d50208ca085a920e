#pragma once

#include <algorithm>
#include <cmath>

#include "../device/job.hpp"
#include "../device/tuning.hpp"
#include "../graph/shortcuts.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// How coarsely one job works: the tuning constants, applied to its size, stretch and effort.
struct Pace {
  double stretch;
  bool pays_toll;      ///< A draft does not.
  double slack_share;  ///< Of t - 1, that the toll may take from the shortest pairs of a round.
  double round_ratio;
  int fewest_wave_bits;
  int most_wave_bits;
  double least_gain;
  double looseness;  ///< Scales what a contraction may add to a path.

  Pace(const device::Job& job, int size)
      : stretch{std::min(job.stretch, tuning::largest_stretch)}, pays_toll{!job.is_draft} {
    // From 0 for a small input, which stays close to greedy, to 1 for a large one.
    double haste = std::clamp(
        (size - tuning::careful_size) / (tuning::hasty_size - tuning::careful_size), 0.0, 1.0);
    haste = std::sqrt(haste);
    if (job.effort == Effort::high) haste = 0;
    if (job.acts_large || job.is_draft) haste = 1;
    const auto between = [&](double careful, double hasty) {
      return careful + haste * (hasty - careful);
    };
    slack_share = between(tuning::careful_slack_share, tuning::slack_share);
    round_ratio = between(tuning::careful_round_ratio, tuning::round_ratio);
    looseness = between(tuning::careful_looseness, 1);
    fewest_wave_bits = haste < 0.5 ? tuning::careful_wave_bits : tuning::fewest_wave_bits;
    most_wave_bits = haste < 0.5 ? tuning::most_wave_bits : tuning::usual_wave_bits;
    if (job.is_draft) {
      slack_share = tuning::draft_share;
    } else if (job.acts_large || (haste > 0 && size >= tuning::wide_waves_from)) {
      fewest_wave_bits = most_wave_bits = tuning::wide_wave_bits;
    }
    least_gain = tuning::least_gain * looseness * (1 - 1 / stretch);
  }

  /// The radius of the net for a round that starts at `shortest`, after one of radius `before`.
  ///
  /// With radius r, centres are at least shortest - 2r apart, and the toll is at most 4tr. This
  /// keeps it below `slack_share` of their slack, so an edge between them serves their clusters.
  [[nodiscard]] double net_radius(double shortest, double before, int net_size) const {
    const double most = shortest / (2 + 4 * stretch / ((stretch - 1) * slack_share));
    // A net that is already small costs little, and saves weight where edges are longest.
    const double enough = before * std::sqrt(net_size / tuning::small_net);
    return before > 0 ? std::clamp(enough, most / tuning::finest_net, most) : most;
  }

  [[nodiscard]] Tolerance tolerance(double radius) const {
    return {tuning::witness_share * looseness * (1 - 1 / stretch), tuning::witness_length * radius};
  }
};

}  // namespace spancover::SPANCOVER_BACKEND
