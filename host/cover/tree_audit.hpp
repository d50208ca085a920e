#pragma once

#include "cover/certificate.hpp"

namespace spancover {

/// The certificate on a whole spanning forest, with common ancestors taken into account. It knows
/// nothing of how the forest was made. Keeps its memory from one forest to the next.
class TreeAudit {
 public:
  explicit TreeAudit(const Instance& instance);

  /// `hubs` names, for any vertices it likes, the vertex from which their depths seem to grow. That
  /// only makes the bounds sharper.
  void load(std::span<const int> edges, std::vector<Vertex> hubs);

  [[nodiscard]] bool serves(int owner, const Demand& demand) const {
    const Summary& a = summaries_[owner];
    const Summary& b = summaries_[demand.partner];
    const double shared = shared_depth(a, b);
    return certificate_.serves(owner, demand, a.bound, b.bound, shared);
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

  [[nodiscard]] double shared_depth(const Summary& a, const Summary& b) const {
    // Indexing, because a branch here would be as good as random.
    const std::array<const Summary*, 2> both{&b, &a};
    const Summary& low = *both[static_cast<std::size_t>(a.first < b.first)];
    const Summary& high = *both[static_cast<std::size_t>(a.last > b.last)];
    const int first_block = low.first >> block_bits;
    const int blocks_between = (high.last >> block_bits) - first_block - 1;
    if (blocks_between < 0) {
      double least = infinity;
      for (int i = low.first + 1; i <= high.last; ++i) least = std::min(least, parent_depths_[i]);
      return least;
    }
    // Row 0 is infinite, for no block at all; row k + 1 covers 2^k blocks.
    const auto row = static_cast<int>(std::bit_width(static_cast<unsigned>(blocks_between)));
    const double* minima =
        &block_minima_[static_cast<std::size_t>(row) * block_count_ + first_block + 1];
    const double between = std::min(minima[0], minima[blocks_between - ((1 << row) >> 1)]);
    return std::min(std::min(low.after_first, high.up_to_last), between);
  }

  void index_blocks();
  void summarise(int cluster);

  const Instance& instance_;
  Certificate certificate_;
  Vertex root_;
  int block_count_;
  std::vector<double> depths_;
  std::vector<int> places_;
  std::vector<Vertex> hubs_;
  std::vector<double> parent_depths_;  ///< By place in preorder.
  std::vector<double> block_minima_;
  std::vector<Summary> summaries_;
  std::vector<int> pieces_;  ///< Subtrees of clusters that are summarised side by side.
  std::vector<int> top_;     ///< The clusters above them.
};

}  // namespace spancover
