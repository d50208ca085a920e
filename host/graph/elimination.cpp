#include "graph/elimination.hpp"

namespace spancover {
namespace {

using LiveArcs = std::vector<Arc>;

/// The degree up to which a vertex may go starts at 2, and rises every few rounds to this.
constexpr int most_degree = 12;
constexpr int rounds_per_degree = 3;
/// Also the deepest that GraphDistances recurses.
constexpr int most_rounds = 64;

void add_or_lower(LiveArcs& list, Vertex head, double weight) {
  const auto found = std::ranges::find(list, head, &Arc::head);
  if (found == list.end()) return list.push_back({head, -1, weight});
  found->weight = std::min(found->weight, weight);
}

/// Eliminating next to a hub would search its long list again and again.
bool is_cheap_to_eliminate(const std::vector<LiveArcs>& lists, Vertex vertex, int degree) {
  return count_of(lists[vertex]) <= degree &&
         std::ranges::all_of(lists[vertex], [&](const Arc& arc) {
           return count_of(lists[arc.head]) <= 4 * most_degree;
         });
}

void eliminate(std::vector<LiveArcs>& lists, Vertex vertex) {
  for (const Arc& in : lists[vertex]) {
    std::erase_if(lists[in.head], [&](const Arc& arc) { return arc.head == vertex; });
    for (const Arc& out : lists[vertex]) {
      if (out.head != in.head) add_or_lower(lists[in.head], out.head, in.weight + out.weight);
    }
  }
}

}  // namespace

Elimination::Elimination(Vertex vertex_count, std::span<const Edge> edges)
    : is_core_(vertex_count, 1) {
  std::vector<LiveArcs> lists(vertex_count);
  for (const Edge& edge : edges) {
    if (edge.u == edge.v) continue;
    lists[edge.u].push_back({edge.v, -1, edge.weight});
    lists[edge.v].push_back({edge.u, -1, edge.weight});
  }
  // No two neighbours go in one round, and low degrees go first.
  std::vector<Vertex> core = numbers_below(vertex_count);
  std::vector<int> resting(vertex_count, -1);
  for (int round = 0; round < most_rounds; ++round) {
    const int degree = std::min(most_degree, 2 + round / rounds_per_degree);
    for (const Vertex vertex : core) {
      if (resting[vertex] == round || !is_cheap_to_eliminate(lists, vertex, degree)) continue;
      eliminate(lists, vertex);
      is_core_[vertex] = 0;
      eliminated_.push_back(vertex);
      for (const Arc& arc : lists[vertex]) resting[arc.head] = round;
    }
    std::erase_if(core, [&](Vertex vertex) { return !is_core(vertex); });
  }
  starts_.push_back(0);
  for (const LiveArcs& list : lists) {
    arcs_.insert(arcs_.end(), list.begin(), list.end());
    starts_.push_back(arcs_.size());
  }
}

double GraphDistances::operator()(Vertex source, Vertex target) {
  if (source != source_) {
    source_ = source;
    search_.start(source);
    for (const Vertex vertex : known_vertices_) known_[vertex] = -1;
    known_vertices_.clear();
  }
  return distance_to(target);
}

inline void GraphDistances::step() {
  constexpr int heap_work = 8;
  work_ += heap_work + count_of((*graph_)[search_.step(*graph_)]);
}

double GraphDistances::distance_to(Vertex target) {
  ++work_;
  if (graph_->is_core(target)) {
    while (!search_.is_settled(target) && search_.nearest() < infinity) step();
    return search_.distance(target);
  }
  if (known_[target] >= 0) return known_[target];
  double best = infinity;
  for (const Arc& arc : (*graph_)[target])
    best = std::min(best, distance_to(arc.head) + arc.weight);
  // The search itself may climb to the target by a shorter way.
  while (search_.nearest() < std::min(best, search_.distance(target))) step();
  known_vertices_.push_back(target);
  return known_[target] = std::min(best, search_.distance(target));
}

}  // namespace spancover
