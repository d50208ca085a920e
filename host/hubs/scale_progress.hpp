#pragma once

#include <cmath>

#include "proof/instance.hpp"

namespace spancover {

/// Estimates how far a cover has come. A scale takes about the same time for each vertex that has
/// a shorter edge, so this counts the scales that are left for a sample of the vertices.
class ScaleProgress {
 public:
  explicit ScaleProgress(const Instance& instance) {
    constexpr Vertex sample_size = 256;
    const Vertex step = 1 + instance.size() / sample_size;
    for (Vertex vertex = 0; vertex < instance.size(); vertex += step) {
      const double lightest = instance.spanner.lightest(vertex);
      if (lightest < infinity) finest_scales_.push_back(std::log2(lightest));
    }
  }

  /// Scales must fall.
  void enter(double scale) {
    if (scale == infinity) return;
    double left = 0;
    for (const double finest : finest_scales_) left += std::max(0.0, std::log2(scale) - finest);
    at_start_ = std::max(at_start_, left);
    share_done_ = 1 - left / at_start_;
  }

  [[nodiscard]] double share_done() const { return share_done_; }

 private:
  std::vector<double> finest_scales_;  ///< As logarithms.
  double at_start_ = 1;
  double share_done_ = 0;
};

}  // namespace spancover
