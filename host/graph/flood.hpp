#pragma once

#include <cstdint>
#include <vector>

#include "core/pages.hpp"
#include "graph/growing_adjacency.hpp"

namespace spancover {

/// What a flood may give up of the shortest paths, for a better tree.
struct TreeShape {
  /// A vertex hangs from the neighbour with the least `depth_weight` * depth + edge. That is
  /// Dijkstra's rule at 1, and Prim's at 0. Without a limit on the children, no path is longer than
  /// the shortest over `depth_weight`.
  double depth_weight = 1;
  int most_children = std::numeric_limits<int>::max();
  std::uint64_t seed = 0;  ///< Chooses among too many children, if their arcs are about as long.
  /// No path goes on from a vertex with more arcs than this, unless that is the source.
  int most_arcs = std::numeric_limits<int>::max();
};

/// A tree of short paths from one vertex, as far as they stay below a bound. Where Search settles
/// vertices strictly in order, this takes them a bucket of distances at a time, which is faster. A
/// path that ends in the bucket in hand goes through a heap, so no vertex is relaxed more than
/// twice, whatever the scales. Distances are rounded up at each edge. It takes memory only for the
/// pages that it reaches.
class Flood {
 public:
  /// distances() may be read for this many places after its end, for vector instructions.
  static constexpr int padding = 3;

  explicit Flood(const GrowingAdjacency& graph);

  /// No path enters the `avoided` vertices. They count as reached, at distance 0 and with no parent
  /// to speak of.
  void run(Vertex source, double bound, TreeShape shape = {}, std::span<const Vertex> avoided = {});

  /// In order.
  [[nodiscard]] std::span<const Vertex> reached() const { return reached_; }
  /// Of those.
  [[nodiscard]] std::span<const double> distances() const {
    return std::span{distances_}.first(reached_.size());
  }

  /// Infinite for a vertex that was not reached.
  [[nodiscard]] double distance(Vertex vertex) const { return label(vertex).distance; }
  /// Among the reached vertices, or -1.
  [[nodiscard]] int place(Vertex vertex) const { return places_[table_.slot(vertex)]; }
  [[nodiscard]] Vertex parent(Vertex vertex) const { return label(vertex).parent; }
  [[nodiscard]] int parent_edge(Vertex vertex) const { return label(vertex).edge; }

  /// Lets a vertex count as at least this far.
  void raise(Vertex vertex, double least) {
    if (distance(vertex) < least)
      distances_[place(vertex)] = labels_[table_.slot(vertex)].distance = least;
  }

 private:
  struct Label {
    double distance = infinity;
    Vertex parent = no_vertex;
    int edge = -1;
  };
  struct Entry {
    double distance;
    Vertex vertex;
  };

  [[nodiscard]] const Label& label(Vertex vertex) const { return labels_[table_.slot(vertex)]; }
  int own_slot(Vertex vertex);
  void add_page(int page);
  void relax(Entry entry);
  void enqueue(Entry entry);
  void narrow(int count);
  void list_reached();

  const GrowingAdjacency* graph_;
  PageTable table_;
  std::vector<double> scores_;  ///< By slot: what an arc must beat to become the parent's.
  std::vector<Label> labels_;   ///< By slot.
  std::vector<int> places_;     ///< By slot.
  std::vector<Vertex> reached_;
  std::vector<double> distances_;
  std::vector<std::vector<Entry>> buckets_;
  std::vector<std::uint64_t> filled_;  ///< A bit for each bucket that is not empty.
  std::vector<Entry> heap_;
  std::vector<const Arc*> better_;
  TreeShape shape_;
  double bound_ = 0;
  double buckets_per_length_ = 0;
  int current_ = 0;  ///< The bucket in hand.
};

}  // namespace spancover
