#include "spanner/greedy.hpp"

#include <optional>
#include <queue>

#include "graph/search.hpp"
#include "space/neighbours.hpp"

namespace spancover {
namespace {

/// The edges so far.
struct Growing {
  explicit Growing(Vertex size) : lists(size), search{size} {}

  void add(const Edge& edge) {
    lists[edge.u].push_back({edge.v, -1, edge.weight});
    lists[edge.v].push_back({edge.u, -1, edge.weight});
    edges.push_back(edge);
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

}  // namespace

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
