#pragma once

#include "core/random.hpp"
#include "hubs/hub.hpp"
#include "proof/instance.hpp"
#include "proof/open_demands.hpp"

namespace spancover {

/// Chooses sites in the plane and in space by straight lines alone, which is far cheaper than
/// trying them. It remembers its sites, and leaves to each the demands that it is likely to serve.
class SiteChooser {
 public:
  SiteChooser(const Instance& instance, const OpenDemands& open)
      : tree_{instance.clusters}, open_{open}, slack_{std::min(instance.stretch - 1, 2.0)} {}

  /// A site on the way between the lead's clusters that is on the way for many other demands too.
  Site choose(const Demand& lead, Random& random);

  /// Whether a site so far is likely to serve a demand.
  [[nodiscard]] bool is_spoken_for(const Demand& demand) const;

  /// About how many open demands the sites so far are likely to serve.
  [[nodiscard]] double spoken_count() const { return spoken_count_; }

 private:
  /// A demand near the lead. Lengths are over the lead's, and positions are from its owner.
  struct Sample {
    std::array<float, 3> from;
    std::array<float, 3> to;
    float length;
    float radius;  ///< Of the larger cluster.
  };

  [[nodiscard]] std::vector<Vertex> draw_sites(const Demand& lead, double farthest,
                                               Random& random) const;
  /// Returns how many demands each sample stands for.
  int draw_samples(const Vector& centre, double radius, Random& random);
  [[nodiscard]] Vertex best_of(std::span<const Vertex> sites, float reach) const;
  [[nodiscard]] std::array<float, 3> in_frame(const Vector& position) const;

  const ClusterTree& tree_;
  const OpenDemands& open_;
  double slack_;
  std::vector<std::pair<Vector, double>> chosen_;  ///< Positions, and how far they reach.
  double spoken_count_ = 0;
  Vector origin_{};
  double per_length_ = 1;
  std::vector<Sample> samples_;
};

}  // namespace spancover
