#pragma once

#include "demands/demands.hpp"

namespace spancover {

/// Estimates how far a cover has come. Its trees walk down the scales at about an even pace, so
/// this follows the longest demand that is still open around a sample of the vertices.
class Outlook {
 public:
  Outlook(const Instance& instance, const Demands& demands)
      : instance_{instance}, demands_{demands}, at_start_{scales_left()} {}

  /// Never less than before.
  double share_done() { return done_ = std::max(done_, 1 - scales_left() / at_start_); }

 private:
  /// In doublings above each vertex's shortest edge. The last few trees take as long as one more.
  [[nodiscard]] double scales_left() const {
    constexpr Vertex sample_size = 256;
    const ClusterTree& tree = instance_.clusters;
    double sum = 0;
    for (Vertex vertex = 0; vertex < instance_.size();
         vertex += 1 + instance_.size() / sample_size) {
      LengthCode longest = 0;
      for (int cluster = tree.leaves[vertex]; cluster >= 0; cluster = tree[cluster].parent) {
        longest = std::max(longest, demands_.longest(cluster));
      }
      double shortest = infinity;
      for (const Arc& arc : instance_.spanner[vertex]) shortest = std::min(shortest, arc.weight);
      sum += 0.3 + std::max(0.0, (1.0 * longest - encode_length(shortest)) / codes_per_doubling);
    }
    return sum;
  }

  const Instance& instance_;
  const Demands& demands_;
  double at_start_;
  double done_ = 0;
};

}  // namespace spancover
