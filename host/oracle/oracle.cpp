// A query has two stages. From the two vertices' rows, which hold 10 bytes for each tree side by
// side, it bounds every tree's distance from below, in vector instructions. Then it measures
// exactly only the trees whose bounds could still win.
#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <array>
#include <cmath>
#include <spancover/detail/margins.hpp>
#include <spancover/detail/vectorised.hpp>
#include <spancover/oracle.hpp>

#include "core/options.hpp"
#include "core/parallel.hpp"
#include "core/task.hpp"
#include "graph/adjacency.hpp"
#include "oracle/forest_index.hpp"

namespace spancover {
namespace {

/// A depth in steps of about 1/65,000 of its tree's greatest.
using Coarse = std::uint16_t;
constexpr double coarse_steps = 65000;
constexpr Coarse no_depth = std::numeric_limits<Coarse>::max();

}  // namespace

struct DistanceOracle::Data {
  explicit Data(const TreeCover& given)
      : cover{given},
        trees{given.size()},
        places(given.parents().size()),
        coarse(3 * places.size()),
        steps(trees),
        forests(trees),
        coarse_minima(trees) {
    const Adjacency spanner{cover.spanner()};
    // Neighbouring trees share cache lines, so each thread takes a run of them.
    tbb::parallel_for(
        0, trees, [&](int tree) { index_tree(spanner, tree); }, tbb::static_partitioner{});
  }

  void index_tree(const Adjacency& spanner, int tree) {
    const auto parents = cover.parents(tree);
    const int size = count_of(parents);
    std::vector<int> own_places;
    const ForestIndex& forest = forests[tree] = ForestIndex{spanner, parents, own_places};

    double deepest = 1e-300;
    for (int place = 0; place < size; ++place) deepest = std::max(deepest, forest.depth(place));
    steps[tree] = deepest / coarse_steps;
    const auto round_down = [&](int place) {
      return static_cast<Coarse>(forest.depth(place) / steps[tree]);
    };
    std::vector<Coarse> above(size);  // Each parent's depth, rounded well up.
    for (int place = 0; place < size; ++place) {
      above[place] = forest.parent(place) < 0 ? 0 : round_down(forest.parent(place)) + 2;
    }
    coarse_minima[tree] = BlockMinima<Coarse, block_bits>{above};

    const auto starts_block = [](int place) { return place % (1 << block_bits) == 0; };
    std::vector<Coarse> up_to = above;
    std::vector<Coarse> after(size, no_depth);
    for (int place = 1; place < size; ++place) {
      if (!starts_block(place)) up_to[place] = std::min(up_to[place], up_to[place - 1]);
    }
    for (int place = size - 1; place > 0; --place) {
      if (!starts_block(place)) after[place - 1] = std::min(after[place], above[place]);
    }
    for (Vertex v = 0; v < size; ++v) {
      const int place = places[row(v) + tree] = own_places[v];
      Coarse* own = &coarse[3 * row(v) + tree];
      own[0] = round_down(place);
      own[trees] = up_to[place];
      own[std::ptrdiff_t{2} * trees] = after[place];
    }
  }

  [[nodiscard]] std::size_t row(Vertex vertex) const {
    return static_cast<std::size_t>(vertex) * trees;
  }
  [[nodiscard]] int place(int tree, Vertex vertex) const { return places[row(vertex) + tree]; }

  /// Calls `visit(vertex, parent)` on the way up to the ancestor at `top`.
  template <class F>
  void climb(int tree, Vertex vertex, int top, F visit) const {
    const auto parents = cover.parents(tree);
    for (int at = place(tree, vertex); at != top; at = forests[tree].parent(at)) {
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

  /// The coarse depths usually show that the ancestor is not to be found in the two end blocks.
  [[nodiscard]] int ancestor(int tree, Vertex u, Vertex v) const {
    const Vertex earlier = place(tree, u) < place(tree, v) ? u : v;
    const Vertex later = u ^ v ^ earlier;
    const int first = place(tree, earlier);
    const int last = place(tree, later);
    const int after = coarse[3 * row(earlier) + 2 * trees + tree];
    const int up_to = coarse[3 * row(later) + trees + tree];
    const int between = coarse_minima[tree].between(first >> block_bits, last >> block_bits);
    const int near = std::min({after, up_to, between}) + 1;
    return forests[tree].ancestor(first, last, after <= near, up_to <= near);
  }

  [[nodiscard]] double distance_in(int tree, Vertex u, Vertex v) const {
    const ForestIndex& forest = forests[tree];
    const double from = forest.depth(place(tree, u));
    const double to = forest.depth(place(tree, v));
    const int top = ancestor(tree, u, v);
    if (top < 0) return infinity;
    const double distance = (from - forest.depth(top)) + (to - forest.depth(top));
    return distance >= margin::cancellation * forest.depth(top) ? distance
                                                                : sum_edges(tree, u, v, top);
  }

  static constexpr int group = 64;

  /// In `count` trees from `first` on, the least coarse depth in the blocks between two vertices.
  void look_between(Vertex u, Vertex v, int first, int count,
                    std::array<int, group>& between) const {
    const int* place_u = &places[row(u) + first];
    const int* place_v = &places[row(v) + first];
    std::array<int, group> others;
    for (int i = 0; i < count; ++i) {
      const int a = place_u[i] >> block_bits;
      const int b = place_v[i] >> block_bits;
      const auto [entry, other] = coarse_minima[0].locate(std::min(a, b), std::max(a, b));
      between[i] = entry;
      others[i] = other;
    }
    for (int i = 0; i < count; ++i)
      between[i] = coarse_minima[first + i].least(between[i], others[i]);
  }

  /// The same for one source and every block, by block and then tree.
  [[nodiscard]] std::vector<Coarse> list_between(Vertex source) const {
    const int blocks = (cover.vertex_count() >> block_bits) + 1;
    std::vector<Coarse> listed(static_cast<std::size_t>(blocks) * trees);
    for (int tree = 0; tree < trees; ++tree) {
      const int own = place(tree, source) >> block_bits;
      for (int block = 0; block < blocks; ++block) {
        listed[row(block) + tree] =
            coarse_minima[tree].between(std::min(own, block), std::max(own, block));
      }
    }
    return listed;
  }

  /// Lower bounds of the distance in those trees. `listed` is empty, or from list_between(u).
  void bound(Vertex u, Vertex v, std::span<const Coarse> listed, int first, int count,
             std::array<double, group>& bounds) const {
    const int* place_u = &places[row(u) + first];
    const int* place_v = &places[row(v) + first];
    const Coarse* row_u = &coarse[3 * row(u) + first];
    const Coarse* row_v = &coarse[3 * row(v) + first];
    std::array<int, group> between;
    if (listed.empty()) {
      look_between(u, v, first, count, between);
    } else {
      for (int i = 0; i < count; ++i)
        between[i] = listed[row(place_v[i] >> block_bits) + first + i];
    }
    const std::ptrdiff_t up_to = trees;
    const std::ptrdiff_t after = 2 * up_to;
    for (int i = 0; i < count; ++i) {
      const int u_first = std::min<int>(row_u[after + i], row_v[up_to + i]);
      const int v_first = std::min<int>(row_v[after + i], row_u[up_to + i]);
      const int apart = std::min(between[i], place_u[i] < place_v[i] ? u_first : v_first);
      // Within one block, all that is known is that the ancestor is no deeper than either.
      const int together = std::min<int>(row_u[i], row_v[i]) + 2;
      const int shared = (place_u[i] ^ place_v[i]) >> block_bits == 0 ? together : apart;
      bounds[i] = std::max(0, row_u[i] + row_v[i] - 2 * shared) * steps[first + i];
    }
  }

  [[nodiscard]] Answer query(Vertex u, Vertex v, std::span<const Coarse> listed = {}) const {
    Answer best;
    std::array<double, group> bounds;
    for (int first = 0; first < trees; first += group) {
      const int count = std::min(group, trees - first);
      bound(u, v, listed, first, count, bounds);
      const auto measure = [&](int i) {
        if (bounds[i] >= best.distance || best.distance == 0) return;
        const double distance = distance_in(first + i, u, v);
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

  void prefetch(Vertex vertex) const {
    constexpr int line = 64;
    for (int i = 0; i < trees; i += line / int{sizeof(int)})
      __builtin_prefetch(&places[row(vertex) + i]);
    for (int i = 0; i < 3 * trees; i += line / int{sizeof(Coarse)}) {
      __builtin_prefetch(&coarse[3 * row(vertex) + i]);
    }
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
  std::vector<int> places;  ///< By vertex and then tree.
  /// By vertex: in each tree its depth; the least parent depth in its block up to it; and after it.
  std::vector<Coarse> coarse;
  std::vector<double> steps;
  std::vector<ForestIndex> forests;
  std::vector<BlockMinima<Coarse, block_bits>> coarse_minima;
};

DistanceOracle::DistanceOracle(const TreeCover& cover, int threads)
    : data_{with_threads(threads, [&] { return std::make_shared<const Data>(cover); })} {}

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
  const auto answer = [&](const tbb::blocked_range<std::size_t>& range) {
    detail::vectorised([&] {
      for (std::size_t i = range.begin(); i < range.end(); ++i) {
        const std::size_t next = std::min(i + 1, us.size() - 1);
        data_->prefetch(us[next]);
        data_->prefetch(vs[next]);
        answers[i] = data_->query(us[i], vs[i]);
      }
    });
  };
  with_threads(threads, [&] {
    tbb::parallel_for(tbb::blocked_range<std::size_t>{0, us.size(), 256}, answer);
  });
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
    const std::vector<Coarse> listed =
        lists ? data_->list_between(sources[i]) : std::vector<Coarse>{};
    in_runs(count_of(targets), 512, [&](int first, int end) {
      detail::vectorised([&] {
        for (int j = first; j < end; ++j) {
          data_->prefetch(targets[std::min(j + 1, end - 1)]);
          block[i * targets.size() + j] = data_->query(sources[i], targets[j], listed).distance;
        }
      });
    });
  };
  with_threads(threads, [&] { tbb::parallel_for(0, count_of(sources), fill_row); });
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
  std::size_t total = data_->places.size() * sizeof(int) + data_->coarse.size() * sizeof(Coarse);
  for (int tree = 0; tree < data_->trees; ++tree) {
    total += data_->forests[tree].bytes() + data_->coarse_minima[tree].bytes() + sizeof(double);
  }
  return total;
}

}  // namespace spancover
