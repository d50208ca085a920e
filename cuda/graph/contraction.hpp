// Takes vertices that have left the net out of the graph, and keeps the distances between the rest
// to within a tolerance. Each step contracts an independent set, so its vertices do not meet.
#pragma once

#include "shortcuts.hpp"

namespace spancover::SPANCOVER_BACKEND {

struct ContractVertex {
  ArenaView graph;
  View<Fate> fates;
  View<int> chosen;
  View<Count> starts;  ///< Of each vertex's room among the recent arcs.
  View<int> counts;    ///< How many it has made there, or -1 if it stays.
  View<WitnessScratch> scratch;
  Tolerance tolerance;
  double merge_within;

  SPANCOVER_HD static int most_shortcuts(int degree) { return degree + tuning::spare_shortcuts; }
  SPANCOVER_HD static int most_arcs(int degree) { return degree + 2 * most_shortcuts(degree); }

  SPANCOVER_HD Cost operator()(int worker, Count item) const {
    const int vertex = chosen[item];
    const ArcList list = graph.lists[vertex];
    const View<PackedArc> arcs = graph.arcs.from(list.first);
    const View<RecentArc> out = graph.recent.from(starts[item]);
    int count = 0;
    const auto join = [&](PackedArc a, PackedArc b) {
      const double length = (a.length() + b.length()) * margin::up;
      warp::only(0, [&] {
        out[count] = {{a.head(), length, false}, b.head(), -1};
        out[count + 1] = {{b.head(), length, false}, a.head(), -1};
      });
      count += 2;
    };

    Shortcuts shortcuts{graph, fates, vertex, scratch[worker]};
    const int most = most_shortcuts(list.size);
    bool goes =
        list.size < 2 || (list.size <= lane_count && shortcuts.choose(tolerance, most) <= most);
    if (goes && list.size >= 2) shortcuts.each(join);
    if (!goes) {
      // It can still merge into a very near neighbour, which bounds the vertices that stay.
      int nearest = 0;
      for (int i = 1; i < list.size; ++i) {
        if (arcs[i].length() < arcs[nearest].length()) nearest = i;
      }
      goes = arcs[nearest].length() <= merge_within;
      for (int i = 0; i < list.size && goes; ++i) {
        if (i != nearest) join(arcs[nearest], arcs[i]);
      }
    }
    assert(count + list.size <= most_arcs(list.size));
    warp::only(0, [&] {
      for (int i = 0; i < list.size && goes; ++i) {
        out[count + i] = {PackedArc::removal(vertex), arcs[i].head(), -1};
      }
      counts[item] = goes ? count + list.size : -1;
    });
    return shortcuts.cost() + 20 * (count + list.size);
  }
};

/// Whether two shorter arcs, by way of a common neighbour, can stand in for an arc.
SPANCOVER_HD inline bool is_redundant(const ArenaView& graph, int tail, PackedArc arc,
                                      Tolerance tolerance) {
  const ArcList from = graph.lists[tail];
  const ArcList to = graph.lists[arc.head()];
  const double length = arc.length();
  const double allowed = tolerance.allowed(length);
  for (int i = 0, j = 0; i < from.size && j < to.size;) {
    const PackedArc a = graph.arcs[from.first + i];
    const PackedArc b = graph.arcs[to.first + j];
    if (a.head() == b.head() && a.length() + b.length() <= allowed &&
        greater(a.length(), b.length()) < length) {
      return true;
    }
    i += a.head() <= b.head() ? 1 : 0;
    j += b.head() <= a.head() ? 1 : 0;
  }
  return false;
}

// Its steps are public because nvcc allows device lambdas only in public functions.
class Contractor {
 public:
  Contractor(const Executor& executor, Primitives& primitives, ArcArena& graph)
      : executor_{executor}, primitives_{primitives}, graph_{graph} {}

  /// Contracts most of the vertices that are `waiting`, and marks them `gone`.
  void run(const Buffer<Fate>& fates, Tolerance tolerance, double merge_within) {
    Count left = graph_.size();
    for (int step = 0; step < tuning::most_contraction_steps; ++step) {
      choose(fates.view(), step);
      if (chosen_.size() == 0) return;
      contract(fates.view(), tolerance, merge_within);
      left -= chosen_.size();
      if (chosen_.size() < left / tuning::least_contracted_share) return;
    }
  }

  /// Takes each waiting vertex that comes before all its waiting neighbours: by degree, and then by
  /// a hash.
  void choose(View<Fate> fates, int step) {
    const auto graph = graph_.view();
    const auto is_first = [=] SPANCOVER_HD(int vertex) -> bool {
      if (fates[vertex] != Fate::waiting) return false;
      const auto rank = [&](int each) {
        const std::uint32_t hash = (each ^ (step * 0x5BD1E9)) * 2654435769U;
        return pack_key(graph.lists[each].size / tuning::degree_grain, hash);
      };
      const ArcList list = graph.lists[vertex];
      const std::uint64_t own = rank(vertex);
      for (int i = 0; i < list.size; ++i) {
        const int head = graph.arcs[list.first + i].head();
        if (fates[head] == Fate::waiting && rank(head) < own) return false;
      }
      return true;
    };
    primitives_.select(graph_.size(), is_first, chosen_);
  }

  void contract(View<Fate> fates, Tolerance tolerance, double merge_within) {
    const Count count = chosen_.size();
    const auto chosen = chosen_.view();
    const auto lists = graph_.view().lists;
    starts_.reset(count + 1);
    counts_.grow(count);
    const auto starts = starts_.view();
    const auto counts = counts_.view();
    executor_.for_each(count + 1, [=] SPANCOVER_HD(Count i) {
      starts[i] = i < count ? ContractVertex::most_arcs(lists[chosen[i]].size) : 0;
      if (i < count) fates[chosen[i]] = Fate::chosen;
    });
    primitives_.exclusive_sum(starts_);
    graph_.reserve_recent(0, starts_.read(count));

    const auto graph = graph_.view();
    const auto warps = static_cast<int>(std::min<Count>(
        {Executor::warp_count<ContractVertex>(), count, tuning::most_contracting_warps}));
    scratch_.reset(warps);
    executor_.for_each_warp(count,
                            ContractVertex{graph, fates, chosen, starts, counts, scratch_.view(),
                                           tolerance, merge_within},
                            warps);
    const auto apply = [=] SPANCOVER_HD(Count item) {
      for (int i = 0; i < counts[item]; ++i) graph.link(starts[item] + i);
      fates[chosen[item]] = counts[item] < 0 ? Fate::stays : Fate::gone;
      if (counts[item] >= 0) graph.lists[chosen[item]].size = 0;
    };
    executor_.for_each(count, apply, 400);
    graph_.fold();
  }

 private:
  const Executor& executor_;
  Primitives& primitives_;
  ArcArena& graph_;
  Buffer<int> chosen_;
  Buffer<Count> starts_;
  Buffer<int> counts_;
  Buffer<WitnessScratch> scratch_;
};

}  // namespace spancover::SPANCOVER_BACKEND
