#include "spanner/greedy.hpp"

#include <optional>
#include <queue>
#include <spancover/detail/scheduler.hpp>

#include "graph/disjoint_sets.hpp"
#include "graph/search.hpp"
#include "space/neighbours.hpp"

namespace spancover {
namespace {

/// It stays finite, so that no path is not taken for a short one.
double allowance(double stretch, double length) {
  return std::min(stretch * length, std::numeric_limits<double>::max());
}

/// The edges so far.
struct Growing {
  explicit Growing(Vertex size) : lists(size), search{size} {}

  void add(const Edge& edge) {
    lists[edge.u].push_back({edge.v, -1, edge.weight});
    lists[edge.v].push_back({edge.u, -1, edge.weight});
    edges.push_back(edge);
  }

  /// Edges must have come by weight, so that a long list need not be read to its end.
  void search_within(Vertex source, double bound) {
    search.start(source);
    for (Vertex at = search.pop(); at != no_vertex; at = search.pop()) {
      for (const Arc& arc : lists[at]) {
        if (search.distance(at) + arc.weight > bound) break;
        search.offer(arc.head, search.distance(at) + arc.weight, at, -1);
      }
    }
  }

  std::vector<Edge> sorted() && {
    sort_edges(edges);
    return std::move(edges);
  }

  std::vector<std::vector<Arc>> lists;
  std::vector<Edge> edges;
  Search search;
};

/// Finds the first pair of a point with a later one that has no short path yet.
class Violations {
 public:
  Violations(const Ruler& ruler, double stretch)
      : ruler_{ruler}, neighbours_{ruler}, stretch_{stretch}, horizons_(ruler.size(), 8) {}

  std::optional<Edge> first(Vertex u, Growing& graph) {
    Search& search = graph.search;
    search.start(u);
    for (int& horizon = horizons_[u];; horizon *= 4) {
      std::vector<Edge> pairs;
      for (const Vertex v : neighbours_.around(u, horizon)) pairs.push_back({u, v, ruler_(u, v)});
      std::ranges::sort(pairs, is_lighter);
      const bool is_all = horizon >= ruler_.size();
      for (const Edge& pair : pairs) {
        // Points as far as the last one may have been left out.
        if (!is_all && pair.weight >= pairs.back().weight * (1 - 1e-12)) break;
        if (pair.v > u && !has_path(pair, graph)) return pair;
      }
      if (is_all) return std::nullopt;
    }
  }

 private:
  bool has_path(const Edge& pair, Growing& graph) const {
    const double allowed = allowance(stretch_, pair.weight);
    Search& search = graph.search;
    while (search.distance(pair.v) > allowed) {
      const Vertex at = search.pop(allowed);
      if (at == no_vertex) return false;
      for (const Arc& arc : graph.lists[at]) {
        search.offer(arc.head, search.distance(at) + arc.weight, at, -1);
      }
    }
    return true;
  }

  const Ruler& ruler_;
  Neighbours neighbours_;
  double stretch_;
  std::vector<int> horizons_;  ///< How many neighbours each point last needed.
};

/// Each edge as an arc from its end of lower degree, so that no list is long in a sparse graph.
std::vector<std::vector<Arc>> arcs_from_lesser_ends(const Adjacency& graph) {
  std::vector<std::vector<Arc>> lists(graph.size());
  for (Vertex tail = 0; tail < graph.size(); ++tail) {
    std::ranges::copy_if(graph[tail], std::back_inserter(lists[tail]), [&](const Arc& arc) {
      return std::pair{graph[tail].size(), tail} < std::pair{graph[arc.head].size(), arc.head};
    });
  }
  return lists;
}

}  // namespace

std::vector<Edge> greedy_edges(const Graph& graph, double stretch, const Reporter& report) {
  std::vector<Edge> edges = graph.edges;
  parallel::sort(edges, is_lighter);
  const Adjacency input{graph.vertex_count, edges};
  Growing spanner{graph.vertex_count};
  DisjointSets components{graph.vertex_count};
  std::vector<bool> has_path(edges.size());
  const std::vector<std::vector<Arc>> outgoing = arcs_from_lesser_ends(input);
  const Search& search = spanner.search;
  // Marks the edges at a vertex that have a short path by way of the search's source.
  const auto settle = [&](Vertex tail, std::span<const Arc> arcs, int from, double longest) {
    for (auto arc = std::ranges::lower_bound(arcs, from, {}, &Arc::edge);
         arc != arcs.end() && arc->weight <= longest; ++arc) {
      if (search.distance(tail) + search.distance(arc->head) <= allowance(stretch, arc->weight))
        has_path[arc->edge] = true;
    }
  };
  for (int i = 0; i < count_of(edges); ++i) {
    if (i % 64 == 0) report("spanner", static_cast<double>(i) / count_of(edges));
    const Edge& edge = edges[i];
    if (has_path[i]) continue;
    if (!components.join(edge.u, edge.v)) {
      const Vertex source = input[edge.v].size() < input[edge.u].size() / 16 ? edge.v : edge.u;
      spanner.search_within(source, allowance(stretch, edge.weight));
      settle(source, input[source], i, infinity);
    }
    if (!has_path[i]) {
      spanner.add(edge);
      continue;
    }
    // Needless edges come in crowds, such as the chords of a fine curve, and one search does for
    // all that pass by its source.
    for (const Vertex tail : search.touched()) settle(tail, outgoing[tail], i, 2 * edge.weight);
  }
  return std::move(spanner).sorted();
}

// Each point waits in a queue with its first violation. Paths only get shorter, so a violation that
// is still there when it reaches the front is the first of all.
std::vector<Edge> greedy_edges(const Ruler& ruler, double stretch, const Reporter& report) {
  const auto is_later = [](const Edge& a, const Edge& b) { return is_lighter(b, a); };
  std::priority_queue<Edge, std::vector<Edge>, decltype(is_later)> queue{is_later};
  Growing spanner{ruler.size()};
  Violations violations{ruler, stretch};
  for (Vertex u = 0; u < ruler.size(); ++u) queue.push({u, u, 0});
  while (!queue.empty()) {
    report("spanner", 1 - static_cast<double>(queue.size()) / ruler.size());
    const Edge expected = queue.top();
    queue.pop();
    const std::optional<Edge> found = violations.first(expected.u, spanner);
    if (found == expected) spanner.add(expected);
    if (found) queue.push(*found);
  }
  return std::move(spanner).sorted();
}

}  // namespace spancover
