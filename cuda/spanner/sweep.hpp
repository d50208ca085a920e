// Shortest paths from 32 sources at once, one for each lane, out to a limit.
//
// Lengths are floats in units of the sweep's own range, so that any scale fits, and every step
// rounds up: a value below the limit is never less than the length of a real path.
#pragma once

#include "adjacency.hpp"
#include "scratch.hpp"

namespace spancover::SPANCOVER_BACKEND {

class Sweep {
 public:
  /// Lengths are multiplied by `scale`; `limit` is in those units, and stands for "not reached".
  /// A path that gets shorter by less than about the share `tolerance` is not followed up.
  SPANCOVER_HD Sweep(const AdjacencyView& graph, const Scratch& scratch, double scale, float limit,
                     double tolerance = 0)
      : graph_{graph}, scratch_{scratch}, scale_{scale}, limit_{limit} {
    while (least_fall_ < tolerance * 0x1p23) least_fall_ *= 2;
  }

  Sweep(const Sweep&) = delete;
  Sweep& operator=(const Sweep&) = delete;

  SPANCOVER_HD ~Sweep() {
    for (int i = 0; i < page_count_; ++i)
      team::store(scratch_.place_of_page[scratch_.pages[i]], -1);
  }

  /// Whether the scratch was too small, which makes every result worthless.
  [[nodiscard]] SPANCOVER_HD bool overflowed() const { return overflowed_; }
  [[nodiscard]] SPANCOVER_HD float limit() const { return limit_; }
  [[nodiscard]] SPANCOVER_HD double scale() const { return scale_; }
  [[nodiscard]] SPANCOVER_HD int slot_count() const { return page_count_ * lane_count; }
  [[nodiscard]] SPANCOVER_HD const Row& paths(int slot) const { return scratch_.paths[slot]; }

  [[nodiscard]] SPANCOVER_HD int vertex_at(int slot) const {
    return scratch_.pages[slot >> lane_bits] << lane_bits | (slot & (lane_count - 1));
  }

  [[nodiscard]] SPANCOVER_HD const AdjacencyView& graph() const { return graph_; }

  /// Where the vertex's paths are kept; negative if the sweep has not come near it.
  [[nodiscard]] SPANCOVER_HD int find_slot(int vertex) const {
    return scratch_.place_of_page[vertex >> lane_bits] * lane_count + (vertex & (lane_count - 1));
  }

  /// The same, but opens the vertex's page if need be.
  SPANCOVER_HD int slot_of(int vertex) {
    int place = scratch_.place_of_page[vertex >> lane_bits];
    if (place < 0) place = open_page(vertex >> lane_bits);
    return place << lane_bits | (vertex & (lane_count - 1));
  }

  SPANCOVER_HD void add_source(int lane, int vertex) {
    const int slot = slot_of(vertex);
    team::store(scratch_.paths[slot][lane], 0.0F);
    enqueue(slot, 0);
  }

  [[nodiscard]] SPANCOVER_HD int own_edge_count() const { return own_arc_count_ / 2; }

  /// In the graph and among the sweep's own edges.
  [[nodiscard]] SPANCOVER_HD int degree(int vertex) const {
    int count = graph_.lists[vertex].size;
    const int slot = find_slot(vertex);
    for (int i = slot < 0 ? -1 : scratch_.first_own[slot]; i >= 0; i = scratch_.own_arcs[i].next)
      ++count;
    return count;
  }

  /// Adds an edge that only this sweep sees. Call settle() afterwards.
  SPANCOVER_HD void add_own_edge(int a, int b, double length) {
    add_own_arc(a, b, length);
    add_own_arc(b, a, length);
  }

  /// Passes on every improvement, a band of path lengths at a time and page by page within it.
  SPANCOVER_HD void settle() {
    while (!overflowed_) {
      const auto rows = static_cast<int>(divide_up(page_count_, lane_count));
      float least = float_infinity;
      for (int i = 0; i < rows; ++i) least = lesser(least, least_of(scratch_.page_keys[i]));
      if (least == float_infinity) return team::sync();
      // More pages mean more hops, and a band should be a few hops wide.
      const float bands = tuning::sweep_bands * std::sqrt(static_cast<float>(page_count_));
      const float threshold = least + limit_ / bands;
      for (int i = 0; i < rows; ++i) {
        for (LaneMask due = at_most(scratch_.page_keys[i], threshold); due != 0; due &= due - 1) {
          settle_page(i * lane_count + lowest_bit(due), threshold);
        }
      }
    }
  }

 private:
  static constexpr float round_up = 1 + 0x1p-22F;

  SPANCOVER_HD int open_page(int page) {
    if (page_count_ == scratch_.page_room) {
      overflowed_ = true;
      return 0;
    }
    const int place = page_count_++;
    team::store(scratch_.pages[place], page);
    team::store(scratch_.place_of_page[page], place);
    const int first = place << lane_bits;
    const float limit = limit_;
    for (int i = 0; i < lane_count; ++i) {
      Row& row = scratch_.paths[first + i];
      team::each([&](int lane) { row[lane] = limit; });
    }
    team::each([&](int lane) {
      scratch_.keys[place][lane] = float_infinity;
      scratch_.first_own[first + lane] = -1;
    });
    if (place % lane_count == 0) {
      team::each([&](int lane) { scratch_.page_keys[place / lane_count][lane] = float_infinity; });
    }
    graph_.prefetch(page);
    team::sync();
    return place;
  }

  SPANCOVER_HD void add_own_arc(int tail, int head, double length) {
    const int slot = slot_of(tail);
    team::store(scratch_.own_arcs[own_arc_count_], OwnArc{head, scratch_.first_own[slot], length});
    team::store(scratch_.first_own[slot], static_cast<std::int16_t>(own_arc_count_++));
    enqueue(slot, 0);
  }

  SPANCOVER_HD static float least_of(const Row& row) {
    return team::least([&](int lane) { return row[lane]; });
  }

  SPANCOVER_HD static LaneMask at_most(const Row& row, float threshold) {
    return team::ballot([&](int lane) { return row[lane] <= threshold; });
  }

  SPANCOVER_HD static float& cell(View<Row> rows, int i) {
    return rows[i >> lane_bits][i & (lane_count - 1)];
  }

  SPANCOVER_HD void enqueue(int slot, float key) const {
    float& own = cell(scratch_.keys, slot);
    float& page = cell(scratch_.page_keys, slot >> lane_bits);
    team::store(own, lesser(own, key));
    team::store(page, lesser(page, key));
  }

  SPANCOVER_HD void settle_page(int place, float threshold) {
    const Row& keys = scratch_.keys[place];
    for (LaneMask due = at_most(keys, threshold); due != 0; due = at_most(keys, threshold)) {
      for (; due != 0; due &= due - 1) scan(place << lane_bits | lowest_bit(due));
      if (overflowed_) return;
    }
    team::store(cell(scratch_.page_keys, place), least_of(keys));
  }

  SPANCOVER_HD void scan(int slot) {
    const float key = cell(scratch_.keys, slot);
    team::store(cell(scratch_.keys, slot), float{float_infinity});
    const Row& row = scratch_.paths[slot];
    PerLane<float> base;
    team::each([&](int lane) { base[lane] = row[lane] * round_up; });
    const float room = limit_ - least_of(row);
    const double scale = scale_ * round_up;
    const int least_fall = least_fall_;

    const auto relax = [&](int head, double length) {
      // The small addition keeps a far shorter edge from rounding to nothing.
      const auto step = static_cast<float>(length * scale) + 1e-30F;
      int next = find_slot(head);
      if (next < 0) {
        if (step >= room) return;
        next = slot_of(head);
      }
      // Whether a lane falls is as good as random, so this does without a branch.
      const std::uint32_t stayed =
          team::lower(scratch_.paths[next], base, step, least_fall) ? 0 : ~0U;
      const auto offer = std::bit_cast<std::uint32_t>(key + step);
      constexpr auto never = std::bit_cast<std::uint32_t>(float_infinity);
      enqueue(next, std::bit_cast<float>((offer & ~stayed) | (never & stayed)));
    };
    const ArcList list = graph_.lists[vertex_at(slot)];
    for (Count i = list.first; i < list.first + list.size; ++i) {
      relax(graph_.arcs[i].head(), graph_.arcs[i].length());
    }
    for (int i = scratch_.first_own[slot]; i >= 0; i = scratch_.own_arcs[i].next) {
      relax(scratch_.own_arcs[i].head, scratch_.own_arcs[i].length);
    }
  }

  AdjacencyView graph_;
  Scratch scratch_;
  double scale_;
  float limit_;
  int least_fall_ = 1;
  int page_count_ = 0;
  int own_arc_count_ = 0;
  bool overflowed_ = false;
};

}  // namespace spancover::SPANCOVER_BACKEND
