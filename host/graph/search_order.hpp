#pragma once

#include <cassert>
#include <spancover/detail/prefetch.hpp>

#include "graph/elimination.hpp"

namespace spancover {

/// The core of a graph around a centre, nearest vertex first. It grows as far as it is asked, and
/// gives each vertex a rank, and its arcs to those of lower rank. `Lengths` is as for a Bundle.
template <class Lengths>
class SearchOrder {
 public:
  static constexpr int outside = std::numeric_limits<int>::max();

  struct Step {
    Vertex head;
    typename Lengths::Length length;
  };

  SearchOrder(const Elimination& graph, Lengths lengths)
      : graph_{&graph}, lengths_{lengths}, search_{graph.size()}, ranks_(graph.size(), outside) {}

  /// For an eliminated vertex, it starts at a core vertex nearby, if there is any.
  void start(Vertex centre) {
    for (const Member& member : members_) ranks_[member.vertex] = outside;
    members_.clear();
    steps_.clear();
    search_.clear();
    while (!graph_->is_core(centre) && !(*graph_)[centre].empty())
      centre = std::ranges::min((*graph_)[centre], {}, &Arc::weight).head;
    if (graph_->is_core(centre)) search_.start(centre);
  }

  /// Stops short where the component ends.
  void grow_to(int count) {
    while (size() < count && grow()) {
    }
  }

  /// If the vertex is in another component, the order takes all of its own, and goes on from there.
  void grow_over(Vertex vertex) {
    assert(graph_->is_core(vertex));
    while (ranks_[vertex] == outside) {
      if (!grow()) search_.offer(vertex, 0, no_vertex, -1);
    }
  }

  [[nodiscard]] int size() const { return count_of(members_); }
  [[nodiscard]] int rank(Vertex vertex) const { return ranks_[vertex]; }
  [[nodiscard]] Vertex operator[](int rank) const { return members_[rank].vertex; }

  /// From the centre of its component.
  [[nodiscard]] double distance(Vertex vertex) const { return search_.distance(vertex); }

  /// That of the nearest vertex of this rank or more; infinite if there is none.
  [[nodiscard]] double rim(int rank) const {
    return rank < size() ? distance(members_[rank].vertex) : search_.nearest();
  }

  [[nodiscard]] std::span<const Step> steps_inward(int rank) const {
    return {steps_.data() + (rank == 0 ? 0 : members_[rank - 1].steps_end),
            steps_.data() + members_[rank].steps_end};
  }

 private:
  struct Member {
    Vertex vertex;
    std::size_t steps_end;
  };

  bool grow() {
    const Vertex vertex = search_.pop();
    if (vertex == no_vertex) return false;
    const double base = search_.distance(vertex);
    const auto arcs = (*graph_)[vertex];
    if (sorted_.size() < 2 * arcs.size()) sorted_.resize(2 * arcs.size());
    // Which way an arc leads is as good as random, so this loop does without a branch.
    const auto inward = std::span{sorted_}.first(arcs.size());
    const auto shorter = std::span{sorted_}.last(arcs.size());
    int inward_count = 0;
    int shorter_count = 0;
    for (const Arc& arc : arcs) {
      inward[inward_count] = shorter[shorter_count] = &arc;
      inward_count += ranks_[arc.head] != outside ? 1 : 0;
      shorter_count += base + arc.weight < search_.distance(arc.head) ? 1 : 0;
    }
    for (const Arc* arc : inward.first(inward_count))
      steps_.push_back({arc->head, lengths_(arc->weight)});
    for (const Arc* arc : shorter.first(shorter_count)) {
      detail::prefetch((*graph_)[arc->head].data(), (*graph_)[arc->head].size());
      search_.offer(arc->head, base + arc->weight, vertex, -1);
    }
    ranks_[vertex] = size();
    members_.push_back({vertex, steps_.size()});
    return true;
  }

  const Elimination* graph_;
  Lengths lengths_;
  Search search_;
  std::vector<int> ranks_;
  std::vector<Member> members_;
  std::vector<Step> steps_;
  std::vector<const Arc*> sorted_;
};

}  // namespace spancover
