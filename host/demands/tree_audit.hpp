#pragma once

#include "demands/certificate.hpp"
#include "graph/block_minima.hpp"
#include "graph/rooted_forest.hpp"

namespace spancover {

/// The certificate on a whole spanning forest, with common ancestors taken into account. It knows
/// nothing of how the forest was made. Keeps its memory from one forest to the next.
class TreeAudit {
 public:
  explicit TreeAudit(const Instance& instance);

  /// `hubs` names, for any vertices it likes, the vertex from which their depths seem to grow. That
  /// only makes the bounds sharper.
  void load(std::span<const int> edges, std::vector<Vertex> hubs);

  /// Closes those of the owner's open demands that the forest serves. Returns whether it closed
  /// any.
  bool close_served(int owner, std::span<Demand> list) const {
    constexpr int batch = 64;
    const Summary own = summaries_[owner];
    bool has_closed = false;
    for (int first = 0; first < count_of(list); first += batch) {
      // Most demands fail on the heights alone. Without a branch, their cache misses overlap.
      std::array<int, batch> hopeful;
      int count = 0;
      for (int i = first; i < std::min(first + batch, count_of(list)); ++i) {
        const Summary& other = summaries_[list[i].partner];
        const double route =
            Certificate::route(own.bound, other.bound, least_in_whole_blocks(own, other));
        hopeful[count] = i;
        count += certificate_.may_serve(list[i], route) ? 1 : 0;
      }
      for (int i = 0; i < count; ++i) {
        if (!serves(owner, list[hopeful[i]])) continue;
        list[hopeful[i]].close();
        has_closed = true;
      }
    }
    // The shortest demands can be lost in the rounding of the depths.
    const double blurred = own.bound.height * margin::cancellation;
    for (int i = count_of(list) - 1; i >= 0 && list[i].length() < blurred; --i) {
      if (!list[i].is_open() || !serves_by_sum(owner, list[i])) continue;
      list[i].close();
      has_closed = true;
    }
    return has_closed;
  }

  /// An upper bound of the tree distance from a vertex to the farthest of a cluster.
  [[nodiscard]] double farthest(Vertex vertex, int cluster) const;

 private:
  static constexpr int block_bits = 4;

  /// A cluster's vertices lie between two places in preorder. Their common ancestor is the
  /// shallowest parent of the vertices after the first place, up to the last.
  struct Summary {
    DepthBound bound;
    int first;
    int last;
    double after_first;  ///< The least parent depth after `first`, within its block.
    double up_to_last;   ///< The least parent depth up to `last`, within its block.
  };

  [[nodiscard]] bool serves(int owner, const Demand& demand) const {
    const Summary& a = summaries_[owner];
    const Summary& b = summaries_[demand.partner];
    const double shared = shared_depth(a, b);
    return certificate_.serves(owner, demand, a.bound, b.bound, shared);
  }

  [[nodiscard]] double shared_depth(const Summary& a, const Summary& b) const {
    const Summary& low = a.first < b.first ? a : b;
    const Summary& high = a.last > b.last ? a : b;
    if (low.first >> block_bits == high.last >> block_bits) {
      double least = infinity;
      for (int i = low.first + 1; i <= high.last; ++i) least = std::min(least, parent_depths_[i]);
      return least;
    }
    return std::min(std::min(low.after_first, high.up_to_last), least_in_whole_blocks(a, b));
  }

  /// Leaves out the blocks at either end, so it is an upper bound of shared_depth().
  [[nodiscard]] double least_in_whole_blocks(const Summary& a, const Summary& b) const {
    return minima_.between(std::min(a.first, b.first) >> block_bits,
                           std::max(a.last, b.last) >> block_bits);
  }

  /// Adds up the edges between two single vertices.
  [[nodiscard]] bool serves_by_sum(int owner, const Demand& demand) const;

  void summarise(int cluster);

  const Instance& instance_;
  Certificate certificate_;
  RootedForest forest_;
  std::vector<double> depths_;
  std::vector<int> places_;
  std::vector<Vertex> hubs_;
  std::vector<double> parent_depths_;  ///< By place in preorder.
  BlockMinima<double, block_bits> minima_;
  std::vector<Summary> summaries_;
  std::vector<int> pieces_;  ///< Subtrees of clusters that are summarised side by side.
  std::vector<int> top_;     ///< The clusters above them.
};

}  // namespace spancover
