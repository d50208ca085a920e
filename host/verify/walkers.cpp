#include "verify/walkers.hpp"

#include <array>
#include <ranges>
#include <spancover/detail/scheduler.hpp>
#include <spancover/detail/vectorised.hpp>

#include "graph/rooted_forest.hpp"

namespace spancover {
namespace {

std::vector<int> places_in_preorder(std::span<const Vertex> parents) {
  return number_in_preorder(parents, order_leaves_first(parents)).places;
}

}  // namespace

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

void GraphWalker::measure(NearPairs& near) const {
  parallel::for_each(count_of(near.runs), [&](int run) {
    near.poll();
    Search& search = searches_.local();
    for (NearPair& pair : near.runs[run]) {
      search.start(pair.u);
      pair.found = search.reach(lists_, pair.v);
    }
  });
}

CoverWalker::CoverWalker(const TreeCover& cover, std::int64_t bytes)
    : cover_{cover},
      size_{cover.vertex_count()},
      spanner_{cover.spanner()},
      places_{cover.size() > 0 ? places_in_preorder(cover.parents(0)) : std::vector<int>{}},
      room_{static_cast<int>(std::min<std::int64_t>(bytes / 16 / (size_ + 1) + 1, cover.size()))},
      first_{flatten_from(0)} {}

std::vector<CoverWalker::Tree> CoverWalker::flatten_from(int first) const {
  std::vector<Tree> trees(std::min(room_, cover_.size() - first));
  parallel::for_each(count_of(trees),
                     [&](int i) { trees[i] = flatten(cover_.parents(first + i)); });
  return trees;
}

void CoverWalker::for_each_tree(const std::function<void(const Tree&)>& visit) const {
  std::ranges::for_each(first_, visit);
  for (int first = room_; first < cover_.size(); first += room_) {
    // Isolated, or a thread that waits would begin the same for other sources.
    std::vector<Tree> trees;
    parallel::isolate([&] { trees = flatten_from(first); });
    std::ranges::for_each(trees, visit);
  }
}

CoverWalker::Tree CoverWalker::flatten(std::span<const Vertex> parents) const {
  // First by place, so that no step along the tree waits for memory.
  std::vector<int> above(size_, no_vertex);
  std::vector<double> weights(size_, infinity);
  for (Vertex vertex = 0; vertex < size_; ++vertex) {
    if (parents[vertex] == no_vertex) continue;
    above[places_[vertex]] = places_[parents[vertex]];
    weights[places_[vertex]] = spanner_.find(vertex, parents[vertex])->weight;
  }
  const std::vector<int> leaves_first = order_leaves_first(above);
  std::vector<int> ranks(size_);
  Tree tree{std::vector<int>(size_), std::vector<int>(size_), std::vector<double>(size_)};
  for (int rank = 0; rank < size_; ++rank) {
    const int place = leaves_first[size_ - 1 - rank];
    ranks[place] = rank;
    tree.parents[rank] = above[place] == no_vertex ? rank : ranks[above[place]];
    tree.weights[rank] = weights[place];
  }
  for (Vertex vertex = 0; vertex < size_; ++vertex) tree.rank_of[vertex] = ranks[places_[vertex]];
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
  for_each_tree([&](const Tree& tree) {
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
  });
  DistanceRows rows(sources.size(), std::vector<double>(size_));
  for (std::size_t i = 0; i < sources.size(); ++i) {
    for (Vertex vertex = 0; vertex < size_; ++vertex) rows[i][vertex] = best[vertex][i];
  }
  return rows;
}

void CoverWalker::measure(NearPairs& near) const {
  const auto is_ignored = [&](const NearPair& pair) {
    return stretch_of(pair.found, pair.distance) < near.ignored;
  };
  const auto is_too_far = [&](const NearPair& pair) {
    return pair.found > near.expected * pair.distance;
  };
  const auto try_all = [&](const auto& limit_of) {
    for_each_tree([&](const Tree& tree) {
      parallel::for_each(count_of(near.runs), [&](int run) {
        near.poll();
        for (NearPair& pair : near.runs[run]) tree.try_on(pair, limit_of(pair));
        std::erase_if(near.runs[run], is_ignored);
      });
    });
  };
  try_all([&](const NearPair& pair) { return near.expected * pair.distance; });
  if (std::ranges::any_of(std::views::join(near.runs), is_too_far))
    try_all([](const NearPair& /*pair*/) { return infinity; });
}

void CoverWalker::Tree::try_on(NearPair& pair, double limit) const {
  double length = 0;
  int a = rank_of[pair.u];
  int b = rank_of[pair.v];
  while (a != b && length <= limit && length < pair.found) {
    int& later = a > b ? a : b;
    length += weights[later];
    later = parents[later];
  }
  if (a == b) pair.found = std::min(pair.found, length);
}

}  // namespace spancover
