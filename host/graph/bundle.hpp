#pragma once

#include <array>

#include "graph/elimination.hpp"

namespace spancover {

/// The distances of GraphDistances, from a bundle of sources at once. Sources that lie close
/// together reach the same vertices at about the same time, so one search in vector instructions
/// serves them all. It goes only as far as it is asked.
class BundleDistances {
 public:
  static constexpr int width = 16;

  explicit BundleDistances(const Elimination& graph) : graph_{&graph} {}

  /// At most `width`.
  void start(std::span<const Vertex> sources);

  /// The place of a vertex among the sources, or -1.
  [[nodiscard]] int lane_of(Vertex source) const {
    const auto found = std::ranges::find(sources_, source);
    return found == sources_.end() ? -1 : static_cast<int>(found - sources_.begin());
  }

  /// Infinite between components.
  double operator()(int lane, Vertex target) {
    return states_[target].is_final ? labels_[target][lane] : finish(target)[lane];
  }

 private:
  struct alignas(64) Label : std::array<double, width> {};
  struct State {
    double key = infinity;  ///< At most any lane that has fallen since it was last relaxed.
    bool is_touched = false;
    bool was_relaxed = false;
    bool is_final = false;
  };
  using Entry = std::pair<double, Vertex>;

  /// Makes a label final in every lane.
  const Label& finish(Vertex target);
  void relax(Vertex vertex);
  void enqueue(Vertex vertex, double key);
  void touch(Vertex vertex);

  const Elimination* graph_;
  std::vector<Vertex> sources_;
  std::vector<Label> labels_;
  std::vector<State> states_;
  std::vector<Vertex> touched_;
  std::vector<Entry> heap_;
  std::vector<const Arc*> fallen_;
};

}  // namespace spancover
