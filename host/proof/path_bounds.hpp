#pragma once

#include <spancover/detail/prefetch.hpp>
#include <tuple>

#include "proof/measured_forest.hpp"

namespace spancover {

/// Lower bounds of a pair's path in several forests at once, which rule most of them out. A vertex
/// has one cache line for all those forests. A wrong bound could cost trees, but never stretch.
class PathBounds {
 public:
  static constexpr int lanes = 8;
  static constexpr int batch = 16;
  template <class T>
  using Batch = std::span<const T, batch>;
  /// A bit for each forest.
  using Lanes = std::uint32_t;

  PathBounds() = default;

  /// For up to `lanes` forests, on all cores.
  PathBounds(std::span<const MeasuredForest> forests, int slot_count);

  /// For each pair of slots, the forests in which its path may be within its limit, in units. Each
  /// loop either vectorises, or else only loads, so that many cache misses overlap.
  [[nodiscard]] std::array<Lanes, batch> may_be_within(Batch<int> us, Batch<int> vs,
                                                       Batch<float> limits) const {
    std::array<std::array<const Row*, batch>, 2> ends;
    for (int i = 0; i < batch; ++i) {
      detail::prefetch(ends[0][i] = &row(us[i]));
      detail::prefetch(ends[1][i] = &row(vs[i]));
    }
    const ByLane<int> block_counts = block_counts_;
    std::array<std::array<ByLane<int>, batch>, 2> entries;
    for (int i = 0; i < batch; ++i) {
#pragma GCC unroll 1
      for (int lane = 0; lane < lanes; ++lane) {
        const int one = ends[0][i]->blocks[lane];
        const int other = ends[1][i]->blocks[lane];
        std::tie(entries[0][i][lane], entries[1][i][lane]) =
            Minima::locate(std::min(one, other), std::max(one, other), block_counts[lane]);
      }
    }
    std::array<ByLane<float>, batch> shared;
    for (int lane = 0; lane < lanes; ++lane) {
      const Minima& minima = *minima_[lane];
      for (int i = 0; i < batch; ++i)
        shared[i][lane] = minima.least(entries[0][i][lane], entries[1][i][lane]);
    }
    std::array<Lanes, batch> passed;
    for (int i = 0; i < batch; ++i) {
      Lanes bits = 0;
#pragma GCC unroll 1
      for (int lane = 0; lane < lanes; ++lane) {
        const float u = ends[0][i]->depths[lane];
        const float v = ends[1][i]->depths[lane];
        const float above = std::min(float{shared[i][lane]}, std::min(u, v));
        bits |= ((u - above) + (v - above) <= limits[i] ? 1U : 0U) << lane;
      }
      passed[i] = bits & used_;
    }
    return passed;
  }

 private:
  using Minima = AncestorDepths<float>::Minima;
  template <class T>
  using ByLane = std::array<T, lanes>;

  struct alignas(64) Row {
    ByLane<int> blocks;  ///< Of its places in preorder.
    ByLane<float> depths;
  };

  /// Pieces are filled side by side, and fit into the gaps of the heap, which one array would grow.
  static constexpr unsigned piece_size = 1024;

  [[nodiscard]] const Row& row(unsigned slot) const {
    return pieces_[slot / piece_size][slot % piece_size];
  }

  std::vector<std::vector<Row>> pieces_;
  ByLane<const Minima*> minima_{};
  ByLane<int> block_counts_{};
  Lanes used_ = 0;  ///< The other lanes repeat the last forest.
};

}  // namespace spancover
