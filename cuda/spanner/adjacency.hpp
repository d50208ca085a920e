// The growing spanner. Each vertex's arcs lie side by side in a pool, with room to grow; a list
// that outgrows its room moves to the end of the pool, and a full pool is repacked in vertex order.
#pragma once

#include <spancover/detail/prefetch.hpp>

#include "../device/executor.hpp"
#include "../device/primitives.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// Eight bytes, since sweeps wait on memory more than on arithmetic.
class Arc {
 public:
  Arc() = default;
  SPANCOVER_HD Arc(int head, double length)
      : head_{head},
        code_{static_cast<std::uint32_t>(
            (std::bit_cast<std::uint64_t>(length) + (1U << dropped_bits) - 1) >> dropped_bits)} {}

  [[nodiscard]] SPANCOVER_HD int head() const { return head_; }

  /// Rounded up to 21 binary places, with any exponent.
  [[nodiscard]] SPANCOVER_HD double length() const {
    return std::bit_cast<double>(std::uint64_t{code_} << dropped_bits);
  }

 private:
  static constexpr unsigned dropped_bits = 31;

  int head_;
  std::uint32_t code_;
};

struct ArcList {
  Count first;
  int size;
  int room;
};

struct AdjacencyView {
  View<ArcList> lists;  ///< Padded with empty ones to whole pages of 32.
  View<Arc> arcs;

  [[nodiscard]] SPANCOVER_HD bool contains(const ArcList& list, int head) const {
    for (int i = 0; i < list.size; ++i) {
      if (arcs[list.first + i].head() == head) return true;
    }
    return false;
  }

  /// Asks a CPU for the arcs of 32 consecutive vertices. A GPU hides the wait behind other warps.
  SPANCOVER_HD void prefetch([[maybe_unused]] int page) const {
#ifndef __CUDACC__
    for (int lane = 0; lane < lane_count; ++lane) {
      const ArcList list = lists[page * lane_count + lane];
      detail::prefetch(&arcs[list.first], list.size);
    }
#endif
  }

  SPANCOVER_HD void copy(const ArcList& list, const AdjacencyView& to, Count first) const {
    for (int i = 0; i < list.size; ++i) to.arcs[first + i] = arcs[list.first + i];
  }
};

SPANCOVER_HD constexpr int room_for(int size) { return size + size / 4 + 4; }

/// Sorted keys (tail, head). Those with the tail `none` come last and are ignored.
struct NewArcs {
  static constexpr int none = std::numeric_limits<int>::max();

  View<std::uint64_t> keys;
  Count size;

  /// How many arcs share the tail of arc i, if it is the first of them; otherwise 0.
  [[nodiscard]] SPANCOVER_HD int run_at(Count i) const {
    const int tail = high_half(keys[i]);
    if (tail == none || (i > 0 && high_half(keys[i - 1]) == tail)) return 0;
    int length = 1;
    while (i + length < size && high_half(keys[i + length]) == tail) ++length;
    return length;
  }
};

// Its steps are public because nvcc allows device lambdas only in public functions.
class Adjacency {
 public:
  Adjacency(const Executor& executor, int size)
      : executor_{&executor}, lists_{divide_up(size, lane_count) * lane_count, ArcList{0, 0, 0}} {
    repack(0);
  }

  [[nodiscard]] AdjacencyView view() const { return {lists_.view(), arcs_.view()}; }

  /// Adds arcs, except those that are already there, and returns how many it added.
  template <class Metric>
  Count insert(Metric metric, NewArcs arcs) {
    Count moved = room_needed(arcs);
    if (used_ + moved > arcs_.size()) {
      repack(arcs.size);
      moved = room_needed(arcs);
      if (used_ + moved > arcs_.size()) repack(moved);
    }
    cursor_.fill(used_);
    used_ += moved;
    const auto graph = view();
    const auto cursor = cursor_.view();
    added_.reset(arcs.size);
    const auto added = added_.view();
    executor_->for_each(arcs.size, [=] SPANCOVER_HD(Count i) {
      added[i] = 0;
      const int count = arcs.run_at(i);
      if (count == 0) return;
      const int tail = high_half(arcs.keys[i]);
      ArcList list = graph.lists[tail];
      if (list.size + count > list.room) {
        list.room = room_for(list.size + count);
        const Count first = atomic_add(cursor[0], list.room);
        graph.copy(list, graph, first);
        list.first = first;
      }
      for (int j = 0; j < count; ++j) {
        const int head = low_half(arcs.keys[i + j]);
        if (graph.contains(list, head)) continue;
        graph.arcs[list.first + list.size++] = {head, metric.distance(tail, head)};
      }
      added[i] = list.size - graph.lists[tail].size;
      graph.lists[tail] = list;
    });
    return thrust::reduce(added_.begin(), added_.begin() + added_.size(), Count{0});
  }

  /// Each edge once, as a key (lower end, higher end).
  [[nodiscard]] Buffer<std::uint64_t> edges() const {
    const auto graph = view();
    Buffer<Count> starts{lists_.size()};
    const auto start = starts.view();
    executor_->for_each(starts.size(), [=] SPANCOVER_HD(Count v) {
      const ArcList list = graph.lists[v];
      start[v] = 0;
      for (int i = 0; i < list.size; ++i) start[v] += graph.arcs[list.first + i].head() > v ? 1 : 0;
    });
    Buffer<std::uint64_t> keys{exclusive_sum(starts)};
    const auto key = keys.view();
    executor_->for_each(starts.size(), [=] SPANCOVER_HD(Count v) {
      const ArcList list = graph.lists[v];
      for (int i = 0; i < list.size; ++i) {
        const int head = graph.arcs[list.first + i].head();
        if (head > v) key[start[v]++] = pack_key(v, head);
      }
    });
    return keys;
  }

  [[nodiscard]] Count room_needed(NewArcs arcs) const {
    const auto lists = lists_.view();
    const auto need = [=] SPANCOVER_HD(Count i) -> Count {
      const int count = arcs.run_at(i);
      if (count == 0) return 0;
      const ArcList list = lists[high_half(arcs.keys[i])];
      return list.size + count > list.room ? room_for(list.size + count) : 0;
    };
    return reduce(arcs.size, need, Count{0}, thrust::plus<Count>{});
  }

  void repack(Count extra) {
    const auto old = view();
    Buffer<Count> starts{lists_.size()};
    const auto start = starts.view();
    executor_->for_each(starts.size(),
                        [=] SPANCOVER_HD(Count v) { start[v] = room_for(old.lists[v].size); });
    used_ = exclusive_sum(starts);
    Buffer<Arc> arcs{used_ + used_ / 4 + extra};
    const AdjacencyView packed{old.lists, arcs.view()};
    executor_->for_each(starts.size(), [=] SPANCOVER_HD(Count v) {
      const ArcList list = old.lists[v];
      old.copy(list, packed, start[v]);
      packed.lists[v] = {start[v], list.size, room_for(list.size)};
    });
    arcs_ = std::move(arcs);
  }

 private:
  const Executor* executor_;
  Buffer<ArcList> lists_;
  Buffer<Arc> arcs_;
  Buffer<Count> cursor_{1};
  Buffer<int> added_;
  Count used_ = 0;
};

}  // namespace spancover::SPANCOVER_BACKEND
