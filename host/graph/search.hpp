#pragma once

#include <algorithm>
#include <vector>

#include "core/pages.hpp"
#include "graph/adjacency.hpp"

namespace spancover {

/// Dijkstra's algorithm or A*, a step at a time. Starting anew costs only what the last run
/// touched. `Array` holds a label for each vertex.
template <template <class...> class Array>
class BasicSearch {
 public:
  explicit BasicSearch(Vertex vertex_count) : labels_(vertex_count) {}

  void clear() {
    for (const Vertex vertex : touched_) labels_[vertex] = {};
    if constexpr (requires { labels_.recycle(); }) labels_.recycle();
    touched_.clear();
    heap_.clear();
  }

  void start(Vertex source) {
    clear();
    offer(source, 0, no_vertex, -1);
  }

  /// Records a path if it is the shortest yet. `estimate` is A*'s bound on the rest of the way.
  void offer(Vertex vertex, double distance, Vertex parent, int edge, double estimate = 0) {
    Label& label = labels_[vertex];
    if (distance >= label.distance || label.place == settled) return;
    if (label.place == unseen) {
      touched_.push_back(vertex);
      label.place = count_of(heap_);
      heap_.emplace_back();
    }
    label.distance = distance;
    label.parent = parent;
    label.edge = edge;
    rise({distance + estimate, vertex}, label.place);
  }

  /// Settles the nearest vertex that is left, or returns no_vertex if none is within `bound`.
  Vertex pop(double bound = infinity) {
    if (heap_.empty() || heap_.front().key > bound) return no_vertex;
    const Vertex nearest = heap_.front().vertex;
    labels_[nearest].place = settled;
    const Entry last = heap_.back();
    heap_.pop_back();
    if (!heap_.empty()) rise(last, sink_hole());
    return nearest;
  }

  /// Pops a vertex, and offers its arcs to the heads that `admits` accepts.
  template <class Lists, class F>
  Vertex step(const Lists& graph, double bound, F admits) {
    const Vertex vertex = pop(bound);
    if (vertex == no_vertex) return vertex;
    const double base = distance(vertex);
    for (const Arc& arc : graph[vertex]) {
      const double length = base + arc.weight;
      if (length <= bound && admits(arc.head)) offer(arc.head, length, vertex, arc.edge);
    }
    return vertex;
  }

  template <class Lists>
  Vertex step(const Lists& graph, double bound = infinity) {
    return step(graph, bound, [](Vertex) { return true; });
  }

  /// Goes on until `target` is settled. Infinite if it cannot be reached.
  template <class Lists>
  double reach(const Lists& graph, Vertex target) {
    while (!is_settled(target) && step(graph) != no_vertex) {
    }
    return distance(target);
  }

  /// Settles everything within `bound`.
  template <class Lists, class... Filter>
  void finish(const Lists& graph, double bound, Filter... admits) {
    while (step(graph, bound, admits...) != no_vertex) {
    }
  }

  /// The key of the vertex that pop() would settle; infinite if there is none.
  [[nodiscard]] double nearest() const { return heap_.empty() ? infinity : heap_.front().key; }
  /// That vertex; there must be one.
  [[nodiscard]] Vertex next() const { return heap_.front().vertex; }
  [[nodiscard]] double distance(Vertex vertex) const { return labels_[vertex].distance; }
  [[nodiscard]] Vertex parent(Vertex vertex) const { return labels_[vertex].parent; }
  [[nodiscard]] int parent_edge(Vertex vertex) const { return labels_[vertex].edge; }
  [[nodiscard]] bool is_settled(Vertex vertex) const { return labels_[vertex].place == settled; }
  /// Every vertex with a finite distance.
  [[nodiscard]] const std::vector<Vertex>& touched() const { return touched_; }

  /// From `vertex` back to its source.
  [[nodiscard]] std::vector<Vertex> path_from(Vertex vertex) const {
    std::vector<Vertex> path;
    for (; vertex != no_vertex; vertex = parent(vertex)) path.push_back(vertex);
    return path;
  }

 private:
  static constexpr int unseen = -1;
  static constexpr int settled = -2;

  struct Label {
    double distance = infinity;
    Vertex parent = no_vertex;
    int edge = -1;
    int place = unseen;  ///< In the heap.
  };
  struct Entry {
    double key;
    Vertex vertex;
  };

  void put(const Entry& entry, int place) {
    heap_[place] = entry;
    labels_[entry.vertex].place = place;
  }

  void rise(const Entry& entry, int place) {
    while (place > 0 && entry.key < heap_[(place - 1) / 2].key) {
      put(heap_[(place - 1) / 2], place);
      place = (place - 1) / 2;
    }
    put(entry, place);
  }

  /// Moves the hole at the root down to a leaf, which takes no hard-to-predict branch.
  int sink_hole() {
    const int size = count_of(heap_);
    int place = 0;
    for (int child = 1; child < size; child = 2 * place + 1) {
      child += static_cast<int>(heap_[std::min(child + 1, size - 1)].key < heap_[child].key);
      put(heap_[child], place);
      place = child;
    }
    return place;
  }

  Array<Label> labels_;
  std::vector<Vertex> touched_;
  std::vector<Entry> heap_;
};

using Search = BasicSearch<std::vector>;
/// For a graph whose near vertices have near numbers. It takes memory only where it goes.
using LocalSearch = BasicSearch<PagedArray>;

}  // namespace spancover
