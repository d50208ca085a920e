// Path lengths from the 64 sources of a tile to one vertex, in whole quanta and rounded up.
#pragma once

#include "../device/buffer.hpp"
#include "../device/warp.hpp"

namespace spancover::SPANCOVER_BACKEND {

using Quanta = std::uint16_t;

/// Stands for every greater length too.
inline constexpr int unreached = 65535;

/// A CPU keeps each length in 16 bits, so that a vertex takes two cache lines. A GPU takes a word,
/// the least that it can lower in one atomic instruction.
struct alignas(128) Paths {
  using Length = std::conditional_t<is_gpu, std::int32_t, Quanta>;
  static constexpr int count = 2 * lane_count;

  std::array<Length, count> lengths;

  [[nodiscard]] SPANCOVER_HD Length& at(int half, int lane) {
    return lengths[half * lane_count + lane];
  }
  [[nodiscard]] SPANCOVER_HD Length at(int half, int lane) const {
    return lengths[half * lane_count + lane];
  }

  /// For one lane: whether a path from that half is at least `low` and less than `high`.
  [[nodiscard]] SPANCOVER_HD bool has_between(int half, Quanta low, Quanta high) const {
    using Unsigned = std::make_unsigned_t<Length>;
    const Length* own = &lengths[half * lane_count];
    Unsigned least = unreached;
    SPANCOVER_VECTOR_LOOP
    for (int i = 0; i < lane_count; ++i) least = lesser<Unsigned>(least, own[i] - low);
    return least < static_cast<Unsigned>(high - low);
  }
};

/// For one warp: makes all paths of a page `unreached`.
SPANCOVER_HD inline void clear_paths(View<Paths> page) {
#ifdef __CUDA_ARCH__
  auto* quads = reinterpret_cast<int4*>(&page[0]) + warp::own_lane();
  for (int i = 0; i < Paths::count / 4; ++i)
    quads[i * lane_count] = {unreached, unreached, unreached, unreached};
#else
  for (int slot = 0; slot < lane_count; ++slot) {
    for (Paths::Length& length : page[slot].lengths) length = unreached;
  }
#endif
}

}  // namespace spancover::SPANCOVER_BACKEND
