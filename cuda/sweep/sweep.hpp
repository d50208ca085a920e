// Shortest paths from the 64 sources of a tile at once, within the pages that it is given.
//
// Every step rounds up, so a value that is not `unreached` is never less than the length of a real
// path. A path that the sweep misses costs an edge, and never stretch.
//
// A crew sweeps in steps. A step takes the vertices of one band of lengths, tests their arcs
// against the paths as they stand, and only after a sync lowers any. Minima commute, so no order
// matters.
#pragma once

#include "offer.hpp"
#include "queue.hpp"
#include "scratch.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// The graph in quanta, as all sweeps of one round see it.
struct SweptGraph : ArenaView {
  View<Quanta> steps;  ///< The length of each arc in the arena.
  double scale;        ///< Quanta for each unit of length.

  /// The longest path of interest, in quanta. It leaves room below `unreached` for margins.
  static constexpr double full_length = 65000;

  [[nodiscard]] SPANCOVER_HD Quanta step_of(PackedArc arc) const {
    return static_cast<int>(lesser(arc.length() * (scale * margin::up), unreached - 1.0)) + 1;
  }
};

class Sweep {
 public:
  /// `scratch` lists the pages, and each must be opened. A path that gets shorter by less than
  /// `least_fall` quanta, a power of two, is not followed.
  SPANCOVER_HD Sweep(Crew& crew, const SweptGraph& graph, const Scratch& scratch,
                     SlotQueue::Floors& floors, int page_count, int least_fall)
      : crew_{crew},
        graph_{graph},
        scratch_{scratch},
        queue_{scratch.keys, floors, page_count},
        least_fall_{least_fall} {}

  /// Quanta for each unit of length.
  [[nodiscard]] SPANCOVER_HD double scale() const { return graph_.scale; }
  [[nodiscard]] SPANCOVER_HD int page_count() const { return queue_.page_count(); }
  [[nodiscard]] SPANCOVER_HD const Page& page(int place) const { return scratch_.pages[place]; }
  [[nodiscard]] SPANCOVER_HD const Paths& paths(int slot) const { return scratch_.paths[slot]; }
  [[nodiscard]] SPANCOVER_HD const SweptGraph& graph() const { return graph_; }

  [[nodiscard]] SPANCOVER_HD int vertex_at(int slot) const {
    return page(slot >> lane_bits).number << lane_bits | (slot & (lane_count - 1));
  }

  /// Negative if the vertex's page is not in the sweep.
  [[nodiscard]] SPANCOVER_HD int slot_of(int vertex) const { return scratch_.slot_of(vertex); }

  /// What gives the arcs of a list from its `first` on, by their numbers.
  [[nodiscard]] SPANCOVER_HD auto swept_arcs(const ArcList& list, int first) const {
    return [arcs = graph_.arcs.from(list.first + first),
            steps = graph_.steps.from(list.first + first), shifts = scratch_.shifts](int i) {
      return SweptArc{Scratch::slot_of(shifts, arcs[i].head()), steps[i]};
    };
  }

  /// For one warp. Paths end at the `barred` vertices, and do not go on from them.
  SPANCOVER_HD void open_page(int place, LaneMask barred) const {
    warp::only(0, [&] { scratch_.open(page(place).number, place); });
    const int first = place << lane_bits;
    clear_paths(scratch_.paths.from(first));
    warp::each([&](int lane) { scratch_.first_own[first + lane] = -1; });
    queue_.clear_page(place, barred);
  }

  /// Leaves the scratch ready for the next sweep.
  SPANCOVER_HD void close_pages() {
    crew_.spread(static_cast<int>(divide_up(page_count(), lane_count)), [&](int row) {
      warp::each_below(lesser(page_count() - row * lane_count, int{lane_count}),
                       [&](int lane) { scratch_.close(page(row * lane_count + lane).number); });
      return 30;
    });
  }

  /// For one warp.
  SPANCOVER_HD void add_sources(int half, LaneMask lanes, const PerLane<int>& vertices) const {
    warp::each_in(lanes, [&](int lane) {
      const int slot = slot_of(vertices[lane]);
      assert(slot >= 0 && vertex_at(slot) == vertices[lane]);
      scratch_.paths[slot].at(half, lane) = 0;
      queue_.offer(slot, 0);
    });
  }

  /// For one warp. Adds an arc and its reverse, which only this sweep sees, as its edge `number`.
  SPANCOVER_HD void add_own_arcs(int number, int tail, PackedArc arc) const {
    add_own_arc(2 * number, tail, arc);
    add_own_arc(2 * number + 1, arc.head(), arc.towards(tail));
  }

  /// Passes on every improvement. A sweep of one page takes its paths in this many bands of length.
  /// Returns what this member's tests cost.
  SPANCOVER_HD Cost settle(float bands) {
#ifdef SPANCOVER_HAS_AVX2
    if (detail::use_avx2()) return detail::with_avx2([&] { return settle_with<Avx2Offer>(bands); });
    return detail::without_avx2([&] { return settle_with<Offer>(bands); });
#else
    return settle_with<Offer>(bands);
#endif
  }

 private:
  /// Arcs are tested so many at a time, which leaves a bit of FrontVertex::gaining for new arcs.
  static constexpr int batch = lane_count - 1;
  static constexpr LaneMask by_new_arcs = LaneMask{1} << batch;

  template <class Kind>
  SPANCOVER_HD Cost settle_with(float bands) {
    // More pages mean longer chains of arcs, and a band should be a few arcs wide.
    const auto width =
        static_cast<int>(unreached / (bands * std::sqrt(static_cast<float>(page_count()))));
    Cost tests = 0;
    for (int least = 0; (least = crew_.sync(queue_.floor(crew_.share()))) != SlotQueue::idle;) {
      const int count = take_front(least + width);
      crew_.spread(count, [&](int i) {
        const Cost cost = test_arcs<Kind>(i);
        tests += cost;
        return cost;
      });
      // The queue is ready, so the next step's first sync can end this one.
      crew_.deal(count, [&](int i) { return lower_heads<Kind>(i); });
    }
    return tests;
  }

  /// Returns its size.
  SPANCOVER_HD int take_front(int threshold) {
    const auto take = [&](int place, LaneMask due, const PerLane<int>& keys) {
      const int first = crew_.take_places(bit_count(due));
      const View<ArcList> lists = graph_.lists.from(vertex_at(place << lane_bits));
      warp::each_in(due, [&](int lane) {
        const int rank = bit_count(due & ((LaneMask{1} << lane) - 1));
        const int slot = place << lane_bits | lane;
        scratch_.front[first + rank] = {lists[lane], slot, keys[lane], scratch_.first_own[slot], 0};
      });
    };
    crew_.spend_on_share(queue_.take_all(threshold, crew_.share(), take));
    crew_.spend(80);
    crew_.sync();
    const int count = crew_.count_places();
    assert(count <= page_count() * lane_count);
    return count;
  }

  /// Calls `visit(arc)` for the arcs that are not in the arena.
  template <class F>
  SPANCOVER_HD void for_new_arcs(const FrontVertex& own, F visit) const {
    const auto follow = [&](const RecentArc next) {
      visit(SweptArc{slot_of(next.arc.head()), graph_.step_of(next.arc)});
      return next.next;
    };
    for (int i = own.list.recent; i >= 0;) i = follow(graph_.recent[i]);
    for (int i = own.first_own; i >= 0;) i = follow(scratch_.fixed[0].own_arcs[i]);
  }

  /// Queues the heads that gain, and notes the arcs and the paths for lower_heads().
  template <class Kind>
  SPANCOVER_HD Cost test_arcs(int item) const {
    const View<Paths> paths = scratch_.paths;
    const FrontVertex own = scratch_.front[item];
    const Kind offer{paths[own.slot], least_fall_};
    LaneMask gaining = 0;
    for (int first = 0; first < own.list.size; first += batch) {
      SweptArcs arcs;
      const LaneMask more = gaining_arcs(offer, paths, lesser(own.list.size - first, int{batch}),
                                         swept_arcs(own.list, first), arcs);
      warp::each_in(more, [&](int i) { queue_.offer(arcs.heads[i], own.key + arcs.steps[i]); });
      gaining |= more;
    }
    Cost cost = 130 + 10 * own.list.size;
    for_new_arcs(own, [&](SweptArc arc) {
      cost += 60;
      if (!offer.gains(paths[arc.head], arc.step)) return;
      warp::only(0, [&] { queue_.offer(arc.head, own.key + arc.step); });
      gaining |= by_new_arcs;
    });
    if (gaining != 0) {
      offer.copy_to(scratch_.front_paths[item]);
      warp::store(scratch_.front[item].gaining, gaining);
    }
    return cost;
  }

  template <class Kind>
  SPANCOVER_HD Cost lower_heads(int item) const {
    const FrontVertex own = scratch_.front[item];
    if (own.gaining == 0) return 15;
    const Kind offer{scratch_.front_paths[item], least_fall_};
    const View<Paths> paths = scratch_.paths;
    Cost cost = 50;
    const auto lower = [&](SweptArc arc) {
      offer.lower(paths[arc.head], arc.step);
      cost += 20;
    };
    for (int first = 0; first < own.list.size; first += batch) {
      warp::in_turn(own.gaining & ~by_new_arcs & lanes_below(own.list.size - first),
                    swept_arcs(own.list, first), [&](int /*i*/, SweptArc arc) { lower(arc); });
    }
    if ((own.gaining & by_new_arcs) != 0) for_new_arcs(own, lower);
    return cost;
  }

  SPANCOVER_HD void add_own_arc(int place, int tail, PackedArc arc) const {
    static_assert(
        sizeof(scratch_.fixed[0].own_arcs) / sizeof(scratch_.fixed[0].own_arcs[0]) <= INT16_MAX,
        "a place is kept in 16 bits");
    const int slot = slot_of(tail);
    assert(slot >= 0 && place < 2 * tuning::most_new_edges);
    warp::sync();
    warp::only(0, [&] {
      scratch_.fixed[0].own_arcs[place] = {arc, tail, scratch_.first_own[slot]};
      scratch_.first_own[slot] = static_cast<std::int16_t>(place);
      queue_.offer(slot, 0);
    });
  }

  Crew& crew_;
  const SweptGraph& graph_;
  Scratch scratch_;
  SlotQueue queue_;
  int least_fall_;
};

}  // namespace spancover::SPANCOVER_BACKEND
