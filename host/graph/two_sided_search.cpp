#include "graph/two_sided_search.hpp"

#include <cmath>

namespace spancover {

bool TwoSidedSearch::run(const ArcLists& lists, const Edge& edge, double bound) {
  sides_[0].start(edge.u);
  sides_[1].start(edge.v);
  steps_.clear();
  meeting_ = edge;
  bool is_found = false;
  std::array<std::size_t, 2> work{};
  while (sides_[0].nearest() + sides_[1].nearest() <= bound) {
    const auto cost = [&](int side) { return work[side] + lists[sides_[side].next()].size(); };
    const int side = cost(1) < cost(0) ? 1 : 0;
    work[side] = cost(side);
    Search& own = sides_[side];
    const Search& other = sides_[1 - side];
    const Vertex at = own.pop();
    if (const Vertex parent = own.parent(at); parent != no_vertex)
      steps_.push_back({at, parent, lists[parent][own.parent_edge(at)].weight});
    const std::span<const Arc> arcs = lists[at];
    for (int i = 0; i < count_of(arcs); ++i) {
      const auto [head, number, weight] = arcs[i];
      const double length = own.distance(at) + weight;
      if (length > bound) break;
      // Whatever is nearer to the other end, that side has settled.
      if (length + other.nearest() <= bound) own.offer(head, length, at, i);
      if (const double whole = length + other.distance(head); whole <= bound) {
        is_found = true;
        meeting_ = side == 0 ? Edge{at, head, weight} : Edge{head, at, weight};
        bound = std::nextafter(whole, -infinity);
      }
    }
  }
  return is_found;
}

std::span<const Vertex> TwoSidedSearch::find_beside_path(double reach) {
  for (const Vertex vertex : beside_) ways_[vertex] = {};
  beside_.clear();
  const auto [left, right, weight] = meeting_;
  const double length = sides_[0].distance(left) + weight + sides_[1].distance(right);
  for (Vertex at = left; at != no_vertex; at = sides_[0].parent(at))
    offer(at, {sides_[0].distance(at), 0});
  for (Vertex at = right; at != no_vertex; at = sides_[1].parent(at))
    offer(at, {length - sides_[1].distance(at), 0});
  for (const auto& [at, parent, step] : steps_) {
    if (ways_[parent].aside + step <= reach)
      offer(at, {ways_[parent].along, ways_[parent].aside + step});
  }
  return beside_;
}

void TwoSidedSearch::offer(Vertex vertex, Way way) {
  if (!(way.aside < ways_[vertex].aside)) return;
  if (ways_[vertex].aside == infinity) beside_.push_back(vertex);
  ways_[vertex] = way;
}

}  // namespace spancover
