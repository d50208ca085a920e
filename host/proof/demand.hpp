#pragma once

#include <bit>
#include <cstdint>

#include "proof/cluster_tree.hpp"

namespace spancover {

/// The leading bits of a length: any exponent, and 21 binary places. Codes order as lengths do.
using LengthCode = std::uint32_t;
inline constexpr unsigned dropped_bits = 31;
inline constexpr LengthCode codes_per_doubling = 1U << 21U;
inline constexpr LengthCode unmeasured = ~LengthCode{0};

inline LengthCode encode_length(double length) {
  return static_cast<LengthCode>(std::bit_cast<std::uint64_t>(length) >> dropped_bits);
}

/// Never above the length that was encoded.
inline double decode_length(LengthCode code) {
  return std::bit_cast<double>(std::uint64_t{code} << dropped_bits);
}

/// A pair of clusters, which stands for all pairs of their vertices. It is served when one tree
/// has a short path for every one of them.
struct Demand {
  int owner;  ///< The earlier cluster.
  int partner;
  LengthCode code = unmeasured;  ///< Of the distance between the clusters' middles, or less.
  std::uint16_t age = 0;         ///< How often it, or one that it is a part of, was put off.
  std::uint16_t splits_due = 0;  ///< How often it is to be halved before it is released again.

  [[nodiscard]] double length() const { return decode_length(code); }
};

/// Two vertices, with their distance or a little less.
struct Pair {
  Vertex u;
  Vertex v;
  double distance;
};

/// Whether a demand is just one pair of vertices.
inline bool is_single(const ClusterTree& tree, const Demand& demand) {
  return tree.is_leaf(demand.owner) && tree.is_leaf(demand.partner);
}

/// A cluster that is its own partner stands for the pairs within it.
inline std::int64_t count_pairs(const ClusterTree& tree, const Demand& demand) {
  const std::int64_t size = tree[demand.owner].size;
  return demand.owner == demand.partner ? size * (size - 1) / 2 : size * tree[demand.partner].size;
}

inline std::int64_t count_pairs(const ClusterTree& tree, std::span<const Demand> demands) {
  std::int64_t pairs = 0;
  for (const Demand& demand : demands) pairs += count_pairs(tree, demand);
  return pairs;
}

/// Also removes those that come twice.
inline void sort_by_clusters(std::vector<Demand>& demands) {
  const auto clusters = [](const Demand& demand) {
    return std::pair{demand.owner, demand.partner};
  };
  std::ranges::sort(demands, {}, clusters);
  demands.erase(std::ranges::unique(demands, {}, clusters).begin(), demands.end());
}

/// In the order of their owners.
inline std::vector<Demand> single_demands(const ClusterTree& tree, std::span<const Pair> pairs) {
  std::vector<Demand> demands;
  demands.reserve(pairs.size());
  for (const auto& [u, v, length] : pairs) {
    demands.push_back(
        {tree.leaves[std::min(u, v)], tree.leaves[std::max(u, v)], encode_length(length)});
  }
  std::ranges::stable_sort(demands, {}, &Demand::owner);
  return demands;
}

}  // namespace spancover
