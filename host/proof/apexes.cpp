#include "proof/apexes.hpp"

#include <atomic>

#include "core/parallel.hpp"
#include "core/per_thread.hpp"
#include "proof/require.hpp"
#include "proof/spanning.hpp"
#include "proof/tuning.hpp"

namespace spancover {

ApexTrees::ApexTrees(const GraphInstance& instance, std::span<const Vertex> apexes)
    : instance_{instance}, trees_(apexes.size()), depths_(trees_.size()) {
  side_by_side(count_of(trees_), [&](int i) {
    Search search{instance.size()};
    search.start(apexes[i]);
    search.finish(instance.spanner, infinity);
    for (Vertex vertex = 0; vertex < instance.size(); ++vertex) {
      depths_[i].push_back(search.distance(vertex));
      if (search.parent(vertex) != no_vertex) trees_[i].add(search.parent_edge(vertex));
    }
    make_spanning(instance, trees_[i]);
  });
}

std::optional<PartialCover> ApexTrees::cover() const {
  constexpr int run_length = 256;
  const std::int64_t most = std::int64_t{tuning::most_kept_pairs} * instance_.size();
  PerThread<Search> searches{[&] { return Search{instance_.size()}; }};
  std::vector<std::vector<Pair>> runs(instance_.size() / run_length + 1);
  std::atomic<std::int64_t> total{0};
  std::atomic<Vertex> searched{0};
  in_runs(instance_.size(), run_length, [&](Vertex first, Vertex end) {
    std::vector<Pair>& pairs = runs[first / run_length];
    for (Vertex source = first; source < end && total <= most; ++source) {
      const int before = count_of(pairs);
      list_pairs(source, searches.local(), pairs);
      total += count_of(pairs) - before;
      ++searched;
    }
  });
  if (total > most) return std::nullopt;
  require_for_proof(searched == instance_.size(), "every vertex is searched from");
  return PartialCover{instance_, trees_, joined(std::move(runs))};
}

/// If a tree serves a vertex, it serves all whose shortest paths pass that one: their depths grow
/// by no more than their distances do. So the search ends there, and at the latest at an apex.
void ApexTrees::list_pairs(Vertex source, Search& search, std::vector<Pair>& pairs) const {
  const double to_input = (1 - margin::certificate(instance_.size())) / instance_.spanner_stretch;
  search.start(source);
  for (Vertex at = search.pop(); at != no_vertex; at = search.pop()) {
    const double least = search.distance(at) * to_input;
    const auto serves = [&](const std::vector<double>& depths) {
      return (depths[source] + depths[at]) / instance_.stretch <= least;
    };
    if (std::ranges::any_of(depths_, serves)) continue;
    if (at > source) pairs.push_back({source, at, least});
    for (const Arc& arc : instance_.spanner[at])
      search.offer(arc.head, search.distance(at) + arc.weight, at, arc.edge);
  }
}

}  // namespace spancover
