#include "verify/walkers.hpp"

#include <tbb/parallel_for.h>

#include <array>
#include <spancover/detail/vectorised.hpp>

namespace spancover {

DistanceRows GraphWalker::from(std::span<const Vertex> sources) const {
  Search& search = searches_.local();
  DistanceRows rows(sources.size(), std::vector(lists_.size(), infinity));
  for (std::size_t i = 0; i < sources.size(); ++i) {
    search.start(sources[i]);
    search.finish(lists_, infinity);
    for (const Vertex vertex : search.touched()) rows[i][vertex] = search.distance(vertex);
  }
  return rows;
}

double GraphWalker::between(Vertex u, Vertex v, double /*expected*/) const {
  Search& search = searches_.local();
  search.start(u);
  return search.reach(lists_, v);
}

CoverWalker::CoverWalker(const TreeCover& cover)
    : size_{cover.vertex_count()}, trees_(cover.size()) {
  const Adjacency spanner{cover.spanner()};
  tbb::parallel_for(0, cover.size(),
                    [&](int i) { trees_[i] = flatten(spanner, cover.parents(i)); });
}

CoverWalker::Tree CoverWalker::flatten(const Adjacency& spanner, std::span<const Vertex> parents) {
  Tree tree;
  tree.rank_of.resize(parents.size());
  tree.parents.reserve(parents.size());
  tree.weights.reserve(parents.size());
  std::vector<Vertex> order;
  const auto add = [&](Vertex vertex, int parent, double weight) {
    tree.rank_of[vertex] = count_of(order);
    order.push_back(vertex);
    tree.parents.push_back(parent);
    tree.weights.push_back(weight);
  };
  for (Vertex vertex = 0; vertex < count_of(parents); ++vertex) {
    if (parents[vertex] == no_vertex) add(vertex, count_of(order), infinity);
  }
  for (int rank = 0; rank < count_of(order); ++rank) {
    for (const Arc& arc : spanner[order[rank]]) {
      if (parents[arc.head] == order[rank]) add(arc.head, rank, arc.weight);
    }
  }
  return tree;
}

DistanceRows CoverWalker::from(std::span<const Vertex> sources) const {
  using Lengths = std::array<double, source_group>;
  Lengths unreached;
  unreached.fill(infinity);
  std::vector<Lengths> best(size_, unreached);
  std::vector<Lengths> own(size_);
  const auto lower = [](Lengths& to, Lengths by, double step) {
    for (int i = 0; i < source_group; ++i) to[i] = std::min(to[i], by[i] + step);
  };
  for (const Tree& tree : trees_) {
    std::ranges::fill(own, unreached);
    // Up from each source to its root, and then down to everything else.
    for (std::size_t i = 0; i < sources.size(); ++i) {
      int at = tree.rank_of[sources[i]];
      for (own[at][i] = 0; tree.parents[at] != at; at = tree.parents[at]) {
        own[tree.parents[at]][i] = own[at][i] + tree.weights[at];
      }
    }
    detail::vectorised([&] {
      for (int rank = 0; rank < size_; ++rank)
        lower(own[rank], own[tree.parents[rank]], tree.weights[rank]);
      for (Vertex vertex = 0; vertex < size_; ++vertex)
        lower(best[vertex], own[tree.rank_of[vertex]], 0);
    });
  }
  DistanceRows rows(sources.size(), std::vector<double>(size_));
  for (std::size_t i = 0; i < sources.size(); ++i) {
    for (Vertex vertex = 0; vertex < size_; ++vertex) rows[i][vertex] = best[vertex][i];
  }
  return rows;
}

double CoverWalker::between(Vertex u, Vertex v, double expected) const {
  for (const double limit : {expected, infinity}) {
    double best = infinity;
    for (const Tree& tree : trees_) {
      double length = 0;
      int a = tree.rank_of[u];
      int b = tree.rank_of[v];
      while (a != b && length <= limit && length < best) {
        int& later = a > b ? a : b;
        length += tree.weights[later];
        later = tree.parents[later];
      }
      if (a == b) best = std::min(best, length);
    }
    if (best <= limit) return best;
  }
  return infinity;
}

}  // namespace spancover
