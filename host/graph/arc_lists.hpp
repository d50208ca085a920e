#pragma once

#include <algorithm>

#include "graph/adjacency.hpp"

namespace spancover {

/// Lists of arcs that grow and shrink in one array. Short ones stay side by side, a cache line
/// each.
class ArcLists {
 public:
  explicit ArcLists(Vertex size) : lists_(size), arcs_(first_room * lists_.size()) {
    for (std::size_t i = 0; i < lists_.size(); ++i) lists_[i].first = first_room * i;
  }

  void add(Vertex tail, const Arc& arc) {
    List& list = lists_[tail];
    if (list.size == list.room) {
      list.room *= 2;
      const std::size_t end = arcs_.size();
      arcs_.resize(end + list.room);
      std::copy_n(&arcs_[std::exchange(list.first, end)], list.size, &arcs_[end]);
    }
    arcs_[list.first + list.size++] = arc;
  }

  /// In both directions, and without a number.
  void add(const Edge& edge) {
    add(edge.u, {edge.v, -1, edge.weight});
    add(edge.v, {edge.u, -1, edge.weight});
  }

  void shorten(Vertex tail, int size) { lists_[tail].size = size; }

  [[nodiscard]] std::span<Arc> operator[](Vertex tail) {
    return std::span{arcs_}.subspan(lists_[tail].first, lists_[tail].size);
  }
  [[nodiscard]] std::span<const Arc> operator[](Vertex tail) const {
    return std::span{arcs_}.subspan(lists_[tail].first, lists_[tail].size);
  }

 private:
  static constexpr int first_room = 4;

  struct List {
    std::size_t first = 0;
    int size = 0;
    int room = first_room;
  };

  std::vector<List> lists_;
  std::vector<Arc> arcs_;
};

}  // namespace spancover
