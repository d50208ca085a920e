// Lower bounds of a pair's distance in all trees at once. Each vertex has a row of seven bytes for
// each tree, side by side, so the bounds are made in vector instructions.
#pragma once

#include <array>
#include <spancover/detail/prefetch.hpp>

#include "oracle/forest_index.hpp"

namespace spancover {

class CoarseIndex {
 public:
  /// Trees are bounded this many at a time.
  static constexpr int group = 64;
  using Bounds = std::array<double, group>;
  /// A depth in steps of about 1/65,000 of its tree's greatest, rounded down.
  using Coarse = std::uint16_t;

  CoarseIndex(Vertex size, int trees);

  /// Different trees may be added side by side.
  void add(int tree, const PlacedForest& forest);

  [[nodiscard]] int place(int tree, Vertex vertex) const {
    return static_cast<int>(words_[row(vertex) + tree] & place_mask_);
  }

  /// Whether the common ancestor of two vertices in preorder may be a parent within the block of
  /// the earlier, and within that of the later.
  [[nodiscard]] std::pair<bool, bool> blocks_to_read(int tree, Vertex earlier, Vertex later) const {
    const std::size_t first = row(earlier) + tree;
    const std::size_t last = row(later) + tree;
    const auto after = static_cast<int>((words_[first] & ~place_mask_) >> code_shift);
    const auto next_code = static_cast<int>(place_mask_ >> code_shift) + 1;
    const int between =
        minima_[tree].between(place(tree, earlier) >> block_bits, place(tree, later) >> block_bits);
    const int most =
        std::min({between, above(depths_[first], after), above(depths_[last], up_to_[last])});
    return {above(depths_[first], after + next_code) <= most,
            above(depths_[last], up_to_[last] + 1) <= most};
  }

  /// For one source, the least depth of a parent on the way to each block, by block and then tree.
  [[nodiscard]] std::vector<Coarse> list_between(Vertex source) const;

  /// For `count` trees from `first` on. `listed` is empty, or from list_between(u).
  void bound(Vertex u, Vertex v, std::span<const Coarse> listed, int first, int count,
             Bounds& bounds) const {
    const std::uint32_t* word_u = &words_[row(u) + first];
    const std::uint32_t* word_v = &words_[row(v) + first];
    const std::uint32_t mask = place_mask_;
    const auto block_of = [mask](std::uint32_t word) {
      return static_cast<int>((word & mask) >> block_bits);
    };
    std::array<int, group> between;
    if (listed.empty()) {
      const int blocks = minima_[0].block_count();
      std::array<int, group> others;
      for (int i = 0; i < count; ++i) {
        const int a = block_of(word_u[i]);
        const int b = block_of(word_v[i]);
        std::tie(between[i], others[i]) = Minima::locate(std::min(a, b), std::max(a, b), blocks);
      }
      for (int i = 0; i < count; ++i) between[i] = minima_[first + i].least(between[i], others[i]);
    } else {
      for (int i = 0; i < count; ++i) between[i] = listed[row(block_of(word_v[i])) + first + i];
    }
    const Coarse* depth_u = &depths_[row(u) + first];
    const Coarse* depth_v = &depths_[row(v) + first];
    const std::uint8_t* up_to_u = &up_to_[row(u) + first];
    const std::uint8_t* up_to_v = &up_to_[row(v) + first];
    for (int i = 0; i < count; ++i) {
      const int a = block_of(word_u[i]);
      const int b = block_of(word_v[i]);
      // Within one block, all that is known is that the ancestor is no deeper than either.
      const int after_u = static_cast<int>((word_u[i] & ~mask) >> code_shift) & -int{a < b};
      const int after_v = static_cast<int>((word_v[i] & ~mask) >> code_shift) & -int{b < a};
      const int from_u = above(depth_u[i], after_u | (up_to_u[i] & -int{b < a}));
      const int from_v = above(depth_v[i], after_v | (up_to_v[i] & -int{a < b}));
      const int shared = std::min(between[i], std::min(from_u, from_v));
      bounds[i] = std::max(0, depth_u[i] + depth_v[i] - 2 * shared - 3) * steps_[first + i];
    }
  }

  void prefetch(Vertex vertex) const {
    detail::prefetch(&words_[row(vertex)], trees_);
    detail::prefetch(&depths_[row(vertex)], trees_);
    detail::prefetch(&up_to_[row(vertex)], trees_);
  }

  [[nodiscard]] std::size_t bytes() const;

 private:
  using Minima = BlockMinima<Coarse, block_bits>;

  static constexpr unsigned code_shift = 24;

  /// An ancestor's height above a vertex is kept as its root, rounded down to a byte.
  static int above(int depth, int code) { return depth - code * code; }

  [[nodiscard]] std::size_t row(Vertex vertex) const {
    return static_cast<std::size_t>(vertex) * trees_;
  }

  Vertex size_;
  int trees_;
  std::uint32_t place_mask_;
  /// The vertex's place, and in the bits above it the code of the shallowest parent after that
  /// place in its block. Beyond 2^24 vertices, the code loses its last bits.
  std::vector<std::uint32_t> words_;
  std::vector<Coarse> depths_;
  std::vector<std::uint8_t> up_to_;  ///< The code of the shallowest parent up to the place.
  std::vector<double> steps_;
  std::vector<Minima> minima_;
};

}  // namespace spancover
