#pragma once

#include "demands/instance.hpp"
#include "graph/bundle.hpp"

namespace spancover {

/// One thread's scratch for measuring from one cluster to others, in the input's own distances.
class ClusterDistances {
 public:
  static constexpr int bundle_size = Bundle<ExactLengths>::width;

  explicit ClusterDistances(const Instance& instance)
      : instance_{&instance}, in_graph_{instance.input_graph}, bundle_{instance.input_graph} {}

  /// Says that the clusters to be expected lie around this one.
  void centre_on(int cluster) {
    if (!instance_->ruler) bundle_.centre_on(instance_->clusters[cluster].middle);
  }

  /// Says that the next measurements start from these clusters, and reach about equally far. At
  /// most `bundle_size`.
  void expect(std::span<const int> clusters) {
    if (instance_->ruler) return;
    expected_.clear();
    for (const int cluster : clusters) {
      const Vertex middle = instance_->clusters[cluster].middle;
      expected_.push_back({middle, middle + 1});
    }
    if (!expected_.empty()) bundle_.start(expected_);
    source_ = no_vertex;
  }

  /// Between the points from which their radii are measured.
  [[gnu::always_inline]] double operator()(int from, int to) {
    const ClusterTree& clusters = instance_->clusters;
    if (clusters.has_centres()) return norm(clusters.centres[to] - clusters.centres[from]);
    return between_middles(from, to);
  }

  double between_middles(int from, int to) {
    const Vertex source = instance_->clusters[from].middle;
    const Vertex target = instance_->clusters[to].middle;
    if (instance_->ruler) return (*instance_->ruler)(source, target);
    if (std::exchange(source_, source) != source)
      lane_ =
          static_cast<int>(std::ranges::find(expected_, source, &Range::first) - expected_.begin());
    return lane_ < count_of(expected_) ? bundle_[target][lane_] : in_graph_(source, target);
  }

 private:
  const Instance* instance_;
  GraphDistances in_graph_;
  Bundle<ExactLengths> bundle_;
  std::vector<Range> expected_;  ///< The source of each lane.
  Vertex source_ = no_vertex;
  int lane_ = 0;  ///< Of `source_`, if it is expected.
};

}  // namespace spancover
