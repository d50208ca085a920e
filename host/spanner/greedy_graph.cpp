// The greedy spanner of a graph. An edge that is still in doubt gets a search from both its ends.
// Needless edges come in crowds, such as the chords of a fine curve, so the path that comes of each
// search is also tried for the next edges around it.
#include <spancover/detail/prefetch.hpp>
#include <spancover/detail/scheduler.hpp>

#include "graph/disjoint_sets.hpp"
#include "graph/shape.hpp"
#include "graph/two_sided_search.hpp"
#include "spanner/greedy.hpp"

namespace spancover {
namespace {

/// The edges that are in doubt, each as an arc from its end of lower degree, so that no list is
/// long in a sparse graph.
class Doubts {
 public:
  Doubts(std::span<const Edge> edges, std::span<const int> degrees)
      : lists_{count_of(degrees)}, is_served_(edges.size()) {
    for (int i = count_of(edges) - 1; i >= 0; --i) {
      const auto [u, v, weight] = edges[i];
      const Vertex tail = degrees[v] < degrees[u] ? v : u;
      lists_.add(tail, {u ^ v ^ tail, i, weight});
    }
  }

  [[nodiscard]] bool is_served(int edge) const { return is_served_[edge]; }

  /// Tries a vertex's next few edges after `done`, which costs about as much as a step of a search.
  template <class F>
  void try_next(Vertex tail, int done, F serves) {
    constexpr int tried = 16;
    std::span<Arc> arcs = lists_[tail];
    while (!arcs.empty() && arcs.back().edge <= done) arcs = arcs.first(arcs.size() - 1);
    const auto gone = std::ranges::remove_if(
        arcs.last(std::min(tried, count_of(arcs))),
        [&](const Arc& arc) { return serves(arc) && (is_served_[arc.edge] = true); });
    lists_.shorten(tail, count_of(arcs) - count_of(gone));
  }

 private:
  ArcLists lists_;  ///< The lightest comes last.
  std::vector<bool> is_served_;
};

}  // namespace

std::vector<Edge> greedy_edges(const Graph& graph, double stretch, const Reporter& report) {
  // Few edges are served by the way of a short search that fails.
  constexpr int costly_steps = 32;
  // A path serves few edges whose ends are farther from it than this many times the slack.
  constexpr double crowd_width = 4;
  constexpr int look_ahead = 4;
  std::vector<Edge> edges = graph.edges;
  parallel::sort(edges, is_lighter);
  Doubts doubts{edges, degrees_of(graph)};
  ArcLists lists{graph.vertex_count};
  DisjointSets components{graph.vertex_count};
  TwoSidedSearch search{graph.vertex_count};
  const auto has_path = [&](int i) {
    if (components.join(edges[i].u, edges[i].v)) return false;
    const bool is_found = search.run(lists, edges[i], allowance(stretch, edges[i].weight));
    if (!is_found && search.step_count() < costly_steps) return false;
    for (const Vertex tail :
         search.find_beside_path(crowd_width * (stretch - 1) * edges[i].weight)) {
      doubts.try_next(tail, i, [&](const Arc& arc) {
        return search.length_by_path(tail, arc.head) <= allowance(stretch, arc.weight);
      });
    }
    return is_found;
  };
  std::vector<Edge> kept;
  for (int i = 0; i < count_of(edges); ++i) {
    if (i % 64 == 0) report("spanner", static_cast<double>(i) / count_of(edges));
    const Edge& coming = edges[std::min(i + look_ahead, count_of(edges) - 1)];
    for (const Vertex end : {coming.u, coming.v}) detail::prefetch(lists[end].data());
    if (doubts.is_served(i) || has_path(i)) continue;
    lists.add(kept.emplace_back(edges[i]));
  }
  sort_edges(kept);
  return kept;
}

}  // namespace spancover
