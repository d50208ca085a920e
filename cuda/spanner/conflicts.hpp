// Tiles of one wave do not see each other's edges, so two can propose nearly the same one. The
// later proposal is dropped, and its tile scans again. A conflict that is missed costs an edge,
// never the stretch.
#pragma once

#include "tile_scan.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// Whether a short path for `pair` could run over `edge`.
template <class Metric>
SPANCOVER_HD bool could_serve(const Metric& metric, const Proposal& edge, const Proposal& pair,
                              double allowed) {
  const double near_end = metric.distance(pair.to, edge.to);
  if (near_end > allowed / 2) return false;
  return metric.distance(pair.from, edge.from) + metric.distance(edge.from, edge.to) + near_end <=
         allowed;
}

class Conflicts {
 public:
  /// Leaves both arcs of each accepted proposal in `arcs`, sorted, and clears the lanes of every
  /// outcome that lost a proposal. The first scan that proposed anything never loses.
  template <class Metric>
  void resolve(const Executor& executor, Primitives& primitives, const TileScan<Metric>& scan,
               Count scans, Buffer<std::uint64_t>& arcs) {
    const Count count = sort_by_target(executor, primitives, scan.outcomes, scan.proposals, scans);
    const Count window = std::max(tuning::least_window, tuning::conflict_tests / count);
    arcs.reset(2 * count);
    const auto arc = arcs.view();
    const auto key = keys_.view();
    const auto listed = listed_.view();
    const auto metric = scan.metric;
    const double stretch = scan.stretch;
    executor.for_each(count, [=] SPANCOVER_HD(Count i) {
      const Proposal pair = listed[low_half(key[i])];
      const double allowed = stretch * metric.distance(pair.from, pair.to);
      bool lost = false;
      for (Count j = greater<Count>(0, i - window); j < lesser(count, i + window) && !lost; ++j) {
        const Proposal rival = listed[low_half(key[j])];
        lost = rival.item < pair.item && could_serve(metric, rival, pair, allowed);
      }
      const Count place = low_half(key[i]);
      arc[2 * place] = pack_key(lost ? NewArcs::none : pair.from, pair.to);
      arc[2 * place + 1] = pack_key(lost ? NewArcs::none : pair.to, pair.from);
    });
    const auto outcomes = scan.outcomes;
    const auto start = starts_.view();
    executor.for_each(scans, [=] SPANCOVER_HD(Count item) {
      for (int i = 0; i < outcomes[item].proposal_count; ++i) {
        if (high_half(arc[2 * (start[item] + i)]) == NewArcs::none) outcomes[item].lanes = 0;
      }
    });
    primitives.sort(arcs);
  }

  /// Proposals lie in the order in which their scans ended. This lists them by scan, which does not
  /// depend on timing, and then ranks them by target, which brings rivals together.
  Count sort_by_target(const Executor& executor, Primitives& primitives, View<Outcome> outcomes,
                       View<Proposal> proposals, Count scans) {
    starts_.reset(scans);
    const auto start = starts_.view();
    executor.for_each(scans, [=] SPANCOVER_HD(Count i) { start[i] = outcomes[i].proposal_count; });
    const Count count = exclusive_sum(starts_);
    if (count > NewArcs::none) throw ResourceError{"one wave proposed over 2^31 edges"};
    listed_.reset(count);
    keys_.reset(count);
    const auto listed = listed_.view();
    const auto key = keys_.view();
    executor.for_each(scans, [=] SPANCOVER_HD(Count item) {
      for (int i = 0; i < outcomes[item].proposal_count; ++i) {
        const Count place = start[item] + i;
        listed[place] = proposals[outcomes[item].first_proposal + i];
        key[place] = pack_key(listed[place].to, place);
      }
    });
    primitives.sort(keys_);
    return count;
  }

 private:
  Buffer<Count> starts_;
  Buffer<Proposal> listed_;
  Buffer<std::uint64_t> keys_;
};

}  // namespace spancover::SPANCOVER_BACKEND
