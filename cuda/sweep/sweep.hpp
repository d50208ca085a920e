// Shortest paths from the 64 sources of a tile at once, within the pages that it is given.
//
// Every step rounds up, so a value that is not `unreached` is never less than the length of a real
// path. A path that the sweep misses costs an edge, and never stretch.
#pragma once

#include "queue.hpp"
#include "scratch.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// The graph in quanta, as all sweeps of one round see it.
struct SweptGraph : AdjacencyView {
  View<Quanta> steps;  ///< The length of each arc in the arena.
  double scale;        ///< Quanta for each unit of length.

  /// The longest path of interest, in quanta. It leaves room below `unreached` for margins.
  static constexpr double full_length = 65000;

  [[nodiscard]] SPANCOVER_HD Quanta step_of(Arc arc) const {
    return static_cast<int>(lesser(arc.length() * (scale * margin::up), unreached - 1.0)) + 1;
  }
};

class Sweep {
 public:
  /// A path that gets shorter by less than about `least_gain` quanta is not followed.
  SPANCOVER_HD Sweep(const SweptGraph& graph, const Scratch& scratch, double least_gain)
      : graph_{graph}, scratch_{scratch}, queue_{scratch.keys, scratch.page_keys} {
    while (2 * least_fall_ <= least_gain) least_fall_ *= 2;
  }

  Sweep(const Sweep&) = delete;
  Sweep& operator=(const Sweep&) = delete;

  SPANCOVER_HD ~Sweep() {
    team::sync();
    for (int first = 0; first < page_count_; first += lane_count) {
      team::each_below(lesser(page_count_ - first, int{lane_count}),
                       [&](int lane) { scratch_.close(page(first + lane).number); });
    }
  }

  /// Quanta for each unit of length.
  [[nodiscard]] SPANCOVER_HD double scale() const { return graph_.scale; }
  [[nodiscard]] SPANCOVER_HD int page_count() const { return page_count_; }
  [[nodiscard]] SPANCOVER_HD const Page& page(int place) const { return scratch_.pages[place]; }
  [[nodiscard]] SPANCOVER_HD const Paths& paths(int slot) const { return scratch_.paths[slot]; }
  [[nodiscard]] SPANCOVER_HD const AdjacencyView& graph() const { return graph_; }
  [[nodiscard]] SPANCOVER_HD Cost cost() const { return cost_; }

  [[nodiscard]] SPANCOVER_HD int vertex_at(int slot) const {
    return page(slot >> lane_bits).number << lane_bits | (slot & (lane_count - 1));
  }

  /// Negative if the vertex's page is not in the sweep.
  [[nodiscard]] SPANCOVER_HD int slot_of(int vertex) const { return scratch_.slot_of(vertex); }

  /// Paths end at the `barred` vertices, and do not go on from them.
  SPANCOVER_HD void add_page(Page page, LaneMask barred) {
    const int place = page_count_++;
    team::only(0, [&] {
      scratch_.pages[place] = page;
      scratch_.open(page.number, place);
    });
    const int first = place << lane_bits;
    for (int i = 0; i < lane_count; ++i) scratch_.paths[first + i].fill(unreached);
    team::each([&](int lane) { scratch_.first_own[first + lane] = -1; });
    queue_.add_page(barred);
    cost_ += 150;
  }

  /// After all pages.
  SPANCOVER_HD void add_sources(int half, LaneMask lanes, const PerLane<int>& vertices) {
    team::sync();
    team::each_in(lanes, [&](int lane) {
      const int slot = slot_of(vertices[lane]);
      scratch_.paths[slot].at(half, lane) = 0;
      queue_.offer(slot, 0);
    });
  }

  [[nodiscard]] SPANCOVER_HD int own_arc_count() const { return own_arc_count_; }

  /// Adds an arc and its reverse, which only this sweep sees. Call settle() afterwards.
  SPANCOVER_HD void add_own_arcs(int tail, Arc arc) {
    add_own_arc(tail, arc);
    add_own_arc(arc.head(), arc.towards(tail));
  }

  /// Passes on every improvement, a band of path lengths at a time.
  SPANCOVER_HD void settle() {
#ifdef SPANCOVER_HAS_AVX2
    if (detail::use_avx2()) return detail::with_avx2([&] { settle_with<Avx2Offer>(); });
    detail::without_avx2([&] { settle_with<Offer>(); });
#else
    team::out_of_line([&] { settle_with<Offer>(); });
#endif
  }

 private:
  template <class Kind>
  SPANCOVER_HD void settle_with() {
    // More pages mean more hops, and a band should be a few hops wide.
    const float bands = tuning::sweep_bands * std::sqrt(static_cast<float>(page_count_));
    const auto width = static_cast<int>(unreached / bands);
    for (int least = queue_.floor(); least != SlotQueue::idle; least = queue_.floor()) {
      queue_.drain(least + width, [&](int slot, int key) { relax<Kind>(slot, key); });
      cost_ += 60 + 30 * queue_.row_count();
    }
  }

  SPANCOVER_HD void add_own_arc(int tail, Arc arc) {
    const int slot = slot_of(tail);
    team::sync();
    team::only(0, [&] {
      scratch_.fixed[0].own_arcs[own_arc_count_] = {arc, tail, scratch_.first_own[slot]};
      scratch_.first_own[slot] = static_cast<std::int16_t>(own_arc_count_);
      queue_.offer(slot, 0);
    });
    ++own_arc_count_;
    team::sync();
  }

  template <class Kind>
  SPANCOVER_HD void relax(int slot, int key) {
    const View<Paths> paths = scratch_.paths;
    const View<int> shifts = scratch_.shifts;
    const Kind offer{paths[slot], least_fall_};
    const ArcList list = graph_.lists[vertex_at(slot)];
    for (int first = 0; first < list.size; first += lane_count) {
      const View<Arc> arcs = graph_.arcs.from(list.first + first);
      const View<Quanta> steps = graph_.steps.from(list.first + first);
      const auto head_of = [&](int i) { return Scratch::slot_of(shifts, arcs[i].head()); };
      // Whether a path falls is as good as random, so this loop does without a branch.
      LaneMask lowered = 0;
      team::in_turn(lesser(list.size - first, int{lane_count}), head_of, [&](int i, int head) {
        lowered |= LaneMask{offer.lower(paths[head], steps[i])} << i;
      });
      team::each_in(lowered, [&](int i) { queue_.offer(head_of(i), key + steps[i]); });
    }
    cost_ += 110 + 24 * list.size;

    const auto follow = [&](const RecentArc& next) {
      const int head = slot_of(next.arc.head());
      const Quanta step = graph_.step_of(next.arc);
      if (offer.lower(paths[head], step)) {
        team::only(0, [&] { queue_.offer(head, key + step); });
      }
      cost_ += 50;
      return next.next;
    };
    for (int i = list.recent; i >= 0;) i = follow(graph_.recent[i]);
    for (int i = scratch_.first_own[slot]; i >= 0;) i = follow(scratch_.fixed[0].own_arcs[i]);
  }

  SweptGraph graph_;
  Scratch scratch_;
  SlotQueue queue_;
  int least_fall_ = 1;
  int page_count_ = 0;
  int own_arc_count_ = 0;
  Cost cost_ = 0;
};

}  // namespace spancover::SPANCOVER_BACKEND
