// Which tiles run in a round, and in which wave.
#pragma once

#include "../sweep/sources.hpp"

namespace spancover::SPANCOVER_BACKEND {

inline constexpr int wave_count = 1 << tuning::most_wave_bits;

struct Tile {
  Slice members;  ///< Its place among the net's.
  Slice cloud;    ///< The vertices of its cloud.
  int cloud_number;
  double checked;  ///< The least of its clusters'.
  double radius;   ///< Around all its clusters.
  Ball around;     ///< The clusters that are due in the round that is planned.
};

/// What the host learns of a round before it runs.
struct Plan {
  double checked;  ///< The least of all tiles'.
  Count edges;     ///< How many have been added so far.
  Cost swept;      ///< What the first sweeps of all tasks have cost so far.
  Count pages;     ///< In all its sweeps.
  Count most_pages;
  Count specks;  ///< Tiles that are no larger than the clusters could be.
  std::array<int, wave_count> wave_sizes;
};

struct Round {
  double range;       ///< Pairs shorter than this get their edges now.
  double net_radius;  ///< The largest that the round allows.
  int fewest_wave_bits;
  int most_wave_bits;
};

/// Tiles take turns by the low bits of their number, so those of one wave lie apart. The longer the
/// pairs are against the tile's own size, the more turns there are.
SPANCOVER_HD inline int wave_of(const Tile& tile, const Round& round) {
  const int index = tile.members.first / tile_size;
  int bits = round.fewest_wave_bits;
  for (double gap = tile.radius * tuning::wave_spacing;
       gap < round.range && bits < round.most_wave_bits; gap *= 1.4) {
    ++bits;
  }
  int wave = 0;
  for (int bit = 0; bit < bits; ++bit) {
    wave |= ((index >> bit) & 1) << (tuning::most_wave_bits - 1 - bit);
  }
  return wave;
}

inline constexpr int class_bits = 10;  // A float's exponent, and two for quarters of a doubling.
inline constexpr std::uint64_t no_turn = ~std::uint64_t{0};

/// Sorts the tiles that are due by wave. In a wave the largest sweeps come first, so that none is
/// left to run alone at the end; of those that are about as large, neighbours stay together.
SPANCOVER_HD inline std::uint64_t turn_of(int wave, Count pages, Count index) {
  const auto size_class =
      std::bit_cast<std::int32_t>(static_cast<float>(pages)) >> (31 - class_bits);
  return pack_key(((wave + 1) << class_bits) - 1 - size_class, index);
}

/// The warps of each crew, for waves of so many tiles. It changes no result. There are at least
/// two, one for each half of a tile, or the crews' shared memory would limit a card before its
/// registers do.
inline int crew_width(Count most_pages, int tiles) {
  const Count wanted = std::min<Count>(divide_up(most_pages, tuning::pages_per_warp),
                                       tuning::most_wave_warps / tiles);
  const Count spare = std::min<Count>(most_pages, tuning::card_warps / tiles);
  const Count width = std::clamp<Count>(std::max(wanted, spare), 2, most_members);
  return static_cast<int>(std::bit_floor<unsigned>(width));
}

template <class Metric>
SPANCOVER_HD double least_checked(const NetView<Metric>& net, Slice tile) {
  const auto checked = [&](int i) {
    return net.clusters[net.members[lesser(tile.first + i, tile.end - 1)]].checked;
  };
  return warp::least_in(
      ~LaneMask{0}, [&](int lane) { return lesser(checked(lane), checked(lane_count + lane)); });
}

/// One warp's work: cuts a tile from a new net.
template <class Metric>
struct StartTile {
  NetView<Metric> net;
  BatchView members;
  BatchView vertices;
  View<Tile> tiles;

  SPANCOVER_HD Cost operator()(int /*worker*/, Count index) const {
    const CloudPiece piece = members.piece(index, tile_size);
    Tile tile{{piece.first, piece.end}, vertices[piece.cloud], piece.cloud, infinity, 0, {}};
    if (piece.size() > 0) tile.checked = least_checked(net, tile.members);
    if (tile.checked < infinity) {
      Sources<Metric> sources;
      sources.load(net, tile.members, infinity);
      tile.radius = enclose(net.metric, sources.halves).radius;
    }
    warp::store(tiles[index], tile);
    return 2000;
  }
};

/// One warp's work: enters a tile into the plan.
template <class Metric>
struct PlanTile {
  NetView<Metric> net;
  View<Tile> tiles;
  double stretch;
  Round round;
  View<Plan> plan;
  View<std::uint64_t> turns;       ///< For each tile. Those that are not due come last.
  View<std::uint64_t> used_waves;  ///< For each cloud, a bit for each.

  SPANCOVER_HD Cost operator()(int /*worker*/, Count index) const {
    Tile tile = tiles[index];
    warp::only(0, [&] {
      atomic_min(plan[0].checked, tile.checked);
      turns[index] = no_turn;
    });
    if (tile.checked >= round.range) return 50;

    Sources<Metric> sources;
    sources.load(net, tile.members, round.range);
    tile.around = enclose(net.metric, sources.halves);
    Count pages = 0;
    const Region region{net, tile.around, tile.cloud, sources.lowest, round.range, stretch};
    const Cost cost = region.for_pages(net, sources, [&](int /*page*/) { ++pages; });
    warp::store(tiles[index], tile);
    warp::only(0, [&] {
      const int wave = wave_of(tile, round);
      turns[index] = turn_of(wave, pages, index);
      atomic_or(used_waves[tile.cloud_number], std::uint64_t{1} << wave);
      atomic_add(plan[0].pages, pages);
      atomic_max(plan[0].most_pages, pages);
      if (tile.radius < round.net_radius && tile.radius > 0) atomic_add(plan[0].specks, 1);
    });
    return 1200 + cost;
  }
};

/// Moves a tile up past the waves that its own cloud leaves empty, and counts it. So a batch needs
/// only as many launches as its busiest cloud.
struct CloseUpWaves {
  View<Tile> tiles;
  View<Plan> plan;
  View<std::uint64_t> turns;
  View<std::uint64_t> used_waves;

  SPANCOVER_HD void operator()(Count index) const {
    static_assert(wave_count <= 64);
    if (turns[index] == no_turn) return;
    const int wave = high_half(turns[index]) >> class_bits;
    const std::uint64_t empty =
        ~used_waves[tiles[index].cloud_number] & ((std::uint64_t{1} << wave) - 1);
    const int skipped = bit_count(high_half(empty)) + bit_count(low_half(empty));
    turns[index] -= pack_key(skipped << class_bits, 0);
    atomic_add(plan[0].wave_sizes[wave - skipped], 1);
  }
};

}  // namespace spancover::SPANCOVER_BACKEND
