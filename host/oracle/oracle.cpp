// A query has two stages. It bounds the distance in every tree from below, and then measures only
// the trees whose bounds could still win.
#include <fmt/format.h>

#include <array>
#include <cmath>
#include <spancover/detail/margins.hpp>
#include <spancover/detail/scheduler.hpp>
#include <spancover/detail/vectorised.hpp>
#include <spancover/oracle.hpp>

#include "core/memory.hpp"
#include "core/options.hpp"
#include "core/parallel.hpp"
#include "core/task.hpp"
#include "graph/adjacency.hpp"
#include "oracle/coarse_index.hpp"

namespace spancover {

struct DistanceOracle::Data {
  explicit Data(const TreeCover& given)
      : cover{given}, trees{given.size()}, coarse{given.vertex_count(), trees}, forests(trees) {
    const Adjacency spanner{cover.spanner()};
    const auto index_tree = [&](int tree) {
      const PlacedForest forest{spanner, cover.parents(tree)};
      forests[tree] = ForestIndex{forest};
      coarse.add(tree, forest);
    };
    // Neighbouring trees share cache lines, so each thread takes a run of them.
    const int runs = parallel::thread_count();
    parallel::for_each(runs, [&](int run) {
      for (int tree = trees * run / runs; tree < trees * (run + 1) / runs; ++tree) index_tree(tree);
    });
  }

  /// Calls `visit(vertex, parent)` on the way up to the ancestor at `top`.
  template <class F>
  void climb(int tree, Vertex vertex, int top, F visit) const {
    const auto parents = cover.parents(tree);
    for (int at = coarse.place(tree, vertex); at != top; at = forests[tree].parent(at)) {
      visit(vertex, parents[vertex]);
      vertex = parents[vertex];
    }
  }

  [[gnu::noinline]] [[nodiscard]] double sum_edges(int tree, Vertex u, Vertex v, int top) const {
    const std::vector<Edge>& edges = cover.spanner().edges;
    double total = 0;
    const auto add = [&](Vertex a, Vertex b) { total += edges[find_edge(edges, a, b)].weight; };
    climb(tree, u, top, add);
    climb(tree, v, top, add);
    return total;
  }

  [[nodiscard]] int ancestor(int tree, Vertex u, Vertex v) const {
    const Vertex earlier = coarse.place(tree, u) < coarse.place(tree, v) ? u : v;
    const Vertex later = u ^ v ^ earlier;
    const auto [reads_first, reads_last] = coarse.blocks_to_read(tree, earlier, later);
    return forests[tree].ancestor(coarse.place(tree, earlier), coarse.place(tree, later),
                                  reads_first, reads_last);
  }

  /// Need not be precise if it is above `best`.
  [[nodiscard]] double distance_in(int tree, Vertex u, Vertex v, double best = infinity) const {
    const ForestIndex& forest = forests[tree];
    const int first = coarse.place(tree, u);
    const int last = coarse.place(tree, v);
    const double from = forest.depth(first);
    const double to = forest.depth(last);
    const int top = ancestor(tree, u, v);
    if (top < 0) return infinity;
    const double shared = forest.depth(top);
    const double distance = (from - shared) + (to - shared);
    const double error = forest.error(first) + forest.error(last) + 2 * forest.error(top) +
                         3 * margin::last_place * std::max(from, to);
    const bool is_clear = error <= margin::oracle * distance || distance - error >= best;
    return is_clear ? distance : sum_edges(tree, u, v, top);
  }

  [[nodiscard]] Answer query(Vertex u, Vertex v,
                             std::span<const CoarseIndex::Coarse> listed = {}) const {
    constexpr int group = CoarseIndex::group;
    Answer best;
    CoarseIndex::Bounds bounds;
    for (int first = 0; first < trees; first += group) {
      const int count = std::min(group, trees - first);
      coarse.bound(u, v, listed, first, count, bounds);
      const auto measure = [&](int i) {
        if (bounds[i] >= best.distance || best.distance == 0) return;
        const double distance = distance_in(first + i, u, v, best.distance);
        if (distance < best.distance) best = {distance, first + i};
        bounds[i] = infinity;
      };
      // Bounds order as their bits do, and the lowest bits can carry the tree's number.
      std::int64_t least = std::numeric_limits<std::int64_t>::max();
      for (int i = 0; i < count; ++i)
        least = std::min(least, (std::bit_cast<std::int64_t>(bounds[i]) & -group) | i);
      measure(static_cast<int>(least % group));
      if (best.tree < 0) break;  // All the trees have the same components.
      for (int i = 0; i < count; ++i) measure(i);
    }
    return best;
  }

  void require(Vertex u, Vertex v) const {
    require_vertex(u, cover.vertex_count());
    require_vertex(v, cover.vertex_count());
  }

  void require(int tree, Vertex u, Vertex v) const {
    require(u, v);
    static_cast<void>(cover.parents(tree));  // Throws if there is no such tree.
  }

  TreeCover cover;
  int trees;
  CoarseIndex coarse;
  std::vector<ForestIndex> forests;
};

DistanceOracle::DistanceOracle(const TreeCover& cover, int threads)
    : data_{with_threads(threads, [&] {
        // For each vertex and tree, with the cover's own 4.
        constexpr double least_bytes = 17;
        require_memory(least_bytes * cover.vertex_count() * cover.size(),
                       "an oracle of this cover needs at least",
                       "ask for a few pairs at a time, which takes no oracle");
        return std::make_shared<const Data>(cover);
      })} {}

DistanceOracle::Answer DistanceOracle::query(Vertex u, Vertex v) const {
  data_->require(u, v);
  return detail::vectorised([&] { return data_->query(u, v); });
}

std::vector<DistanceOracle::Answer> DistanceOracle::query(std::span<const Vertex> us,
                                                          std::span<const Vertex> vs,
                                                          int threads) const {
  if (us.size() != vs.size()) {
    throw InputError{
        fmt::format("{} sources do not pair up with {} targets", us.size(), vs.size())};
  }
  for (std::size_t i = 0; i < us.size(); ++i) data_->require(us[i], vs[i]);
  std::vector<Answer> answers(us.size());
  const auto answer = [&](std::size_t first, std::size_t end) {
    detail::vectorised([&] {
      for (std::size_t i = first; i < end; ++i) {
        const std::size_t next = std::min(i + 1, us.size() - 1);
        data_->coarse.prefetch(us[next]);
        data_->coarse.prefetch(vs[next]);
        answers[i] = data_->query(us[i], vs[i]);
      }
    });
  };
  with_threads(threads, [&] { parallel::for_ranges(std::ssize(us), 256, answer); });
  return answers;
}

std::vector<double> DistanceOracle::distances(std::span<const Vertex> us,
                                              std::span<const Vertex> vs, int threads) const {
  const std::vector<Answer> answers = query(us, vs, threads);
  std::vector<double> result(answers.size());
  std::ranges::transform(answers, result.begin(), &Answer::distance);
  return result;
}

std::vector<double> DistanceOracle::distance_block(std::span<const Vertex> sources,
                                                   std::span<const Vertex> targets,
                                                   int threads) const {
  for (const auto vertices : {sources, targets}) {
    for (const Vertex vertex : vertices) require_vertex(vertex, cover().vertex_count());
  }
  std::vector<double> block(sources.size() * targets.size());
  const bool lists = count_of(targets) > cover().vertex_count() >> (block_bits - 1);
  const auto fill_row = [&](int i) {
    std::vector<CoarseIndex::Coarse> listed;
    if (lists) listed = data_->coarse.list_between(sources[i]);
    in_runs(count_of(targets), 512, [&](int first, int end) {
      detail::vectorised([&] {
        for (int j = first; j < end; ++j) {
          data_->coarse.prefetch(targets[std::min(j + 1, end - 1)]);
          block[i * targets.size() + j] = data_->query(sources[i], targets[j], listed).distance;
        }
      });
    });
  };
  with_threads(threads, [&] { parallel::for_each(count_of(sources), fill_row); });
  return block;
}

std::vector<double> DistanceOracle::distances_from(Vertex source, int threads) const {
  return distance_block(std::span{&source, 1}, numbers_below(cover().vertex_count()), threads);
}

double DistanceOracle::distance_in(int tree, Vertex u, Vertex v) const {
  data_->require(tree, u, v);
  return data_->distance_in(tree, u, v);
}

std::vector<Vertex> DistanceOracle::path(Vertex u, Vertex v) const {
  const int tree = query(u, v).tree;
  return tree < 0 ? std::vector<Vertex>{} : path_in(tree, u, v);
}

std::vector<Vertex> DistanceOracle::path_in(int tree, Vertex u, Vertex v) const {
  data_->require(tree, u, v);
  const int top = data_->ancestor(tree, u, v);
  if (top < 0) return {};
  std::vector<Vertex> path{u};
  data_->climb(tree, u, top, [&](Vertex /*child*/, Vertex parent) { path.push_back(parent); });
  const std::ptrdiff_t turn = std::ssize(path);
  data_->climb(tree, v, top, [&](Vertex child, Vertex /*parent*/) { path.push_back(child); });
  std::reverse(path.begin() + turn, path.end());
  return path;
}

const TreeCover& DistanceOracle::cover() const { return data_->cover; }

std::size_t DistanceOracle::bytes() const {
  std::size_t total = data_->coarse.bytes();
  for (const ForestIndex& forest : data_->forests) total += forest.bytes();
  return total;
}

}  // namespace spancover
