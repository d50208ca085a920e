#pragma once

#include "proof/instance.hpp"

namespace spancover {

/// One thread's scratch for measuring from one cluster to others, in the input's own distances.
class ClusterDistances {
 public:
  static constexpr int bundle_size = InputDistances::most_sources;

  explicit ClusterDistances(const Instance& instance)
      : tree_{&instance.clusters}, distances_{instance.new_distances()} {}

  /// Says that the clusters to be expected lie around this one.
  void centre_on(int cluster) { distances_->centre_on((*tree_)[cluster].middle); }

  /// Says that the next measurements start from these clusters, and reach about equally far. At
  /// most `bundle_size`.
  void expect(std::span<const int> clusters) {
    std::array<Range, bundle_size> middles;
    std::ranges::transform(clusters, middles.begin(), [&](int cluster) {
      return Range{(*tree_)[cluster].middle, (*tree_)[cluster].middle + 1};
    });
    distances_->expect(std::span{middles}.first(clusters.size()));
  }

  /// Between the points from which their radii are measured.
  [[gnu::always_inline]] double operator()(int from, int to) {
    if (tree_->has_centres()) return norm(tree_->centres[to] - tree_->centres[from]);
    return between_middles(from, to);
  }

  double between_middles(int from, int to) {
    return (*distances_)((*tree_)[from].middle, (*tree_)[to].middle);
  }

  std::int64_t take_steps() { return distances_->take_steps(); }

 private:
  const ClusterTree* tree_;
  std::unique_ptr<InputDistances> distances_;
};

}  // namespace spancover
