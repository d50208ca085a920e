// The graph that sweeps run on. Each arc stands for a path of the spanner that is no longer.
//
// A vertex's arcs lie side by side in an arena, sorted by head. Changes first hang in a linked list
// of recent arcs, which any launch can extend without asking the host for room; fold() then moves
// them in. The order of such a list depends on timing, so no result may depend on it.
#pragma once

#include "../device/primitives.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// Eight bytes, since sweeps wait on memory more than on arithmetic.
class alignas(8) PackedArc {
 public:
  PackedArc() = default;
  /// `is_edge` tells that the spanner joins the two ends directly.
  SPANCOVER_HD PackedArc(int head, double length, bool is_edge) : head_{head} {
    const auto rounded_up = static_cast<std::uint32_t>(
        (std::bit_cast<std::uint64_t>(length) + (std::uint64_t{1} << dropped_bits) - 1) >>
        dropped_bits);
    code_ = rounded_up | (is_edge ? 0 : path_bit);
  }

  /// As a recent arc, this removes the arc to `head`.
  SPANCOVER_HD static PackedArc removal(int head) { return {head, infinity, false}; }

  [[nodiscard]] SPANCOVER_HD int head() const { return head_; }
  [[nodiscard]] SPANCOVER_HD bool is_edge() const { return code_ < path_bit; }
  [[nodiscard]] SPANCOVER_HD bool is_removal() const { return length() == infinity; }
  [[nodiscard]] SPANCOVER_HD bool is_better_than(PackedArc other) const {
    return code_ < other.code_;
  }

  /// Rounded up to 20 binary places, with any exponent.
  [[nodiscard]] SPANCOVER_HD double length() const {
    return std::bit_cast<double>(std::uint64_t{code_ & ~path_bit} << dropped_bits);
  }

  [[nodiscard]] SPANCOVER_HD PackedArc towards(int head) const {
    PackedArc turned = *this;
    turned.head_ = head;
    return turned;
  }

 private:
  static constexpr unsigned dropped_bits = 32;
  static constexpr std::uint32_t path_bit = 1U << 31U;

  int head_;
  std::uint32_t code_;
};

struct alignas(16) ArcList {
  Count first;
  int size;
  int recent;  ///< The first of its recent arcs, or -1.
};

struct alignas(16) RecentArc {
  PackedArc arc;
  int tail;
  int next;
};

struct ArenaView {
  View<ArcList> lists;
  View<PackedArc> arcs;
  View<RecentArc> recent;

  /// Hangs a recent arc into its tail's list.
  SPANCOVER_HD void link(Count place) const {
    RecentArc& own = recent[place];
    own.next = atomic_exchange(lists[own.tail].recent, static_cast<int>(place));
  }

  [[nodiscard]] SPANCOVER_HD bool has_edge(int tail, int head) const {
    const ArcList list = lists[tail];
    const auto is_it = [&](PackedArc arc) { return arc.head() == head && arc.is_edge(); };
    for (int i = 0; i < list.size; ++i) {
      if (is_it(arcs[list.first + i])) return true;
    }
    for (int i = list.recent; i >= 0; i = recent[i].next) {
      if (is_it(recent[i].arc)) return true;
    }
    return false;
  }
};

/// Enters an arc into a sorted list that has room for it, and returns the list's new size.
SPANCOVER_HD inline int merge_arc(View<PackedArc> list, int size, PackedArc arc) {
  int place = size;
  while (place > 0 && list[place - 1].head() >= arc.head()) --place;
  const bool is_known = place < size && list[place].head() == arc.head();
  if (is_known && arc.is_removal()) {
    for (int i = place + 1; i < size; ++i) list[i - 1] = list[i];
    return size - 1;
  }
  if (is_known) {
    if (arc.is_better_than(list[place])) list[place] = arc;
    return size;
  }
  for (int i = size; i > place; --i) list[i] = list[i - 1];
  list[place] = arc;
  return size + 1;
}

// Its steps are public because nvcc allows device lambdas only in public functions.
class ArcArena {
 public:
  ArcArena(const Executor& executor, Primitives& primitives, int size)
      : executor_{&executor}, primitives_{&primitives}, lists_{size} {
    executor.fill(lists_, ArcList{0, 0, -1});
  }

  [[nodiscard]] ArenaView view() const { return {lists_.view(), arcs_.view(), recent_.view()}; }
  [[nodiscard]] int size() const { return static_cast<int>(lists_.size()); }

  [[nodiscard]] Count arena_size() const { return used_; }

  /// Makes room for `more` recent arcs after the `used` ones.
  void reserve_recent(Count used, Count more) {
    if (used + more > std::numeric_limits<int>::max()) {
      throw ResourceError{"one round could add over 2^30 edges"};
    }
    recent_.grow(used + more, used);
  }

  /// Applies the recent arcs, and empties their lists.
  void fold() {
    bool moves_all = false;
    Count needed = plan_fold(moves_all);
    Buffer<PackedArc> fresh;
    if (used_ + needed > arcs_.size()) {
      moves_all = true;
      needed = plan_fold(moves_all);
      fresh.reset(2 * needed);
      used_ = 0;
    }
    const auto old = view();
    const auto start = starts_.view();
    const auto arena = (moves_all ? fresh : arcs_).view();
    const Count used = used_;
    const auto rewrite = [=] SPANCOVER_HD(Count vertex) {
      const ArcList list = old.lists[vertex];
      if (list.recent < 0 && !moves_all) return;
      const View<PackedArc> own = arena.from(used + start[vertex]);
      int count = list.size;
      for (int i = 0; i < count; ++i) own[i] = old.arcs[list.first + i];
      for (int i = list.recent; i >= 0; i = old.recent[i].next) {
        count = merge_arc(own, count, old.recent[i].arc);
      }
      old.lists[vertex] = {used + start[vertex], count, -1};
    };
    executor_->for_each(size(), rewrite, 300);
    used_ += needed;
    if (moves_all) arcs_ = std::move(fresh);
  }

  /// Keeps only the vertices of `order`, numbered by their places there, and only the arcs for
  /// which `keeps(tail, arc)` holds. No arc may be recent, or lead to another vertex.
  template <class F>
  void renumber(const Buffer<int>& order, F keeps) {
    const auto old = view();
    const auto old_number = order.view();
    const Count count = order.size();
    Buffer<int> new_numbers{size()};
    const auto new_number = new_numbers.view();
    starts_.reset(count + 1);
    const auto start = starts_.view();
    executor_->for_each(count + 1, [=] SPANCOVER_HD(Count i) {
      start[i] = i < count ? old.lists[old_number[i]].size : 0;
      if (i < count) new_number[old_number[i]] = static_cast<int>(i);
    });
    primitives_->exclusive_sum(starts_);
    used_ = starts_.read(count);
    Buffer<PackedArc> arcs{2 * used_};
    Buffer<ArcList> lists{count};
    const ArenaView fresh{lists.view(), arcs.view(), {}};
    const auto copy = [=] SPANCOVER_HD(Count i) {
      const ArcList list = old.lists[old_number[i]];
      int kept = 0;
      for (int j = 0; j < list.size; ++j) {
        const PackedArc arc = old.arcs[list.first + j];
        if (!keeps(old_number[i], arc)) continue;
        kept = merge_arc(fresh.arcs.from(start[i]), kept, arc.towards(new_number[arc.head()]));
      }
      fresh.lists[i] = {start[i], kept, -1};
    };
    executor_->for_each(count, copy, 20'000);
    arcs_ = std::move(arcs);
    lists_ = std::move(lists);
  }

  /// Lays out the lists that have recent arcs, or all, and returns the room that they take.
  Count plan_fold(bool moves_all) {
    const Count count = size();
    starts_.reset(count + 1);
    const auto graph = view();
    const auto start = starts_.view();
    executor_->for_each(count + 1, [=] SPANCOVER_HD(Count vertex) {
      const ArcList list = vertex < count ? graph.lists[vertex] : ArcList{0, 0, -1};
      Count room = list.recent >= 0 || moves_all ? list.size : 0;
      for (int i = list.recent; i >= 0; i = graph.recent[i].next) ++room;
      start[vertex] = room;
    });
    primitives_->exclusive_sum(starts_);
    return starts_.read(count);
  }

 private:
  const Executor* executor_;
  Primitives* primitives_;
  Buffer<ArcList> lists_;
  Buffer<PackedArc> arcs_;
  Buffer<RecentArc> recent_;
  Buffer<Count> starts_;
  Count used_ = 0;  ///< Of the arena.
};

}  // namespace spancover::SPANCOVER_BACKEND
