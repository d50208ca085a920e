#include <fmt/format.h>

#include <mutex>
#include <spancover/detail/scheduler.hpp>
#include <spancover/error.hpp>
#include <spancover/tree_cover.hpp>

#include "core/options.hpp"
#include "core/parallel.hpp"
#include "graph/adjacency.hpp"

namespace spancover {

namespace {

/// Throws unless every parent is a neighbour in the spanner. Returns the weight of each tree.
std::vector<double> weigh_trees(const Graph& spanner, std::span<const Vertex> parents, int trees) {
  // A run of vertices keeps its arcs in the cache for all the trees.
  constexpr int run_length = 256;
  const Adjacency lists{spanner};
  const auto size = static_cast<std::size_t>(spanner.vertex_count);
  std::vector<std::vector<double>> runs(size / run_length + 1, std::vector<double>(trees));
  in_runs(spanner.vertex_count, run_length, [&](Vertex first, Vertex end) {
    std::vector<double>& weights = runs[first / run_length];
    for (int tree = 0; tree < trees; ++tree) {
      for (Vertex vertex = first; vertex < end; ++vertex) {
        const Vertex parent = parents[tree * size + vertex];
        if (parent == no_vertex) continue;
        const Arc* arc = lists.find(vertex, parent);
        if (arc == nullptr) {
          throw InputError{
              fmt::format("tree {}: ({}, {}) is not an edge of the spanner", tree, vertex, parent)};
        }
        weights[tree] += arc->weight;
      }
    }
  });
  std::vector<double> weights(trees);
  for (const auto& run : runs) std::ranges::transform(weights, run, weights.begin(), std::plus{});
  return weights;
}

/// Throws unless `parents` is a forest with that many roots. Returns its largest degree.
int check_forest(std::span<const Vertex> parents, int roots, int tree) {
  // Slot 0 is the parent of the roots. Peeling the leaves takes no branch that depends on the tree.
  std::vector<int> children(parents.size() + 1);
  for (const Vertex parent : parents) ++children[parent + 1];
  const bool spans = children[0]++ == roots;
  std::vector<Vertex> peeled(parents.size() + 1);
  int count = 0;
  int degree = 0;
  for (Vertex vertex = 0; vertex < count_of(parents); ++vertex) {
    degree = std::max(degree, children[vertex + 1] + (parents[vertex] == no_vertex ? 0 : 1));
    peeled[count] = vertex;
    count += children[vertex + 1] == 0 ? 1 : 0;
  }
  for (int next = 0; next < count; ++next) {
    const Vertex parent = peeled[count] = parents[peeled[next]];
    count += --children[parent + 1] == 0 ? 1 : 0;
  }
  if (count != count_of(parents)) throw InputError{fmt::format("tree {} has a cycle", tree)};
  if (!spans) throw InputError{fmt::format("tree {} does not span the spanner", tree)};
  return degree;
}

void require_simple(const Graph& graph, std::string_view name) {
  if (!is_simple(graph)) {
    throw InputError{fmt::format("the {}'s edges are not sorted and distinct", name)};
  }
}

}  // namespace

struct TreeCover::Data {
  Input input = Graph{};
  Spanner spanner;
  double stretch = 0;
  std::vector<Vertex> parents;
  std::vector<double> weights;
  int max_degree = 0;
  mutable std::once_flag once;
  mutable double least_weight = 0;

  [[nodiscard]] double least() const {
    std::call_once(once, [&] {
      // Isolated, so that this thread cannot pick up a task that waits for the same weight.
      parallel::isolate([&] { least_weight = total_weight(minimum_spanning_forest(spanner)); });
    });
    return least_weight;
  }

  [[nodiscard]] double over_least(double weight) const {
    return least() > 0 ? weight / least() : 1;
  }
};

TreeCover::TreeCover(Input input, Spanner spanner, double stretch, std::vector<Vertex> parents) {
  require_stretch(stretch);
  const auto size = static_cast<std::size_t>(spanner.vertex_count);
  if (spanner.vertex_count != spancover::vertex_count(input) ||
      (size == 0 ? !parents.empty() : parents.empty() || parents.size() % size != 0)) {
    throw InputError{"the input, the spanner and the trees differ in their number of vertices"};
  }
  if (auto* points = std::get_if<Points>(&input)) *points = points->owned();
  if (const auto* graph = std::get_if<Graph>(&input)) require_simple(*graph, "input");
  require_simple(spanner, "spanner");
  spanner.ids = ids_of(input);

  const auto trees = static_cast<int>(size == 0 ? 0 : parents.size() / size);
  auto data = std::make_shared<Data>();
  int roots = 0;
  both_at_once([&] { data->weights = weigh_trees(spanner, parents, trees); },
               [&] { roots = component_count(spanner); });
  std::vector<int> degrees(trees);
  side_by_side(trees, [&](int tree) {
    degrees[tree] = check_forest(std::span{parents}.subspan(tree * size, size), roots, tree);
  });
  data->max_degree = trees == 0 ? 0 : std::ranges::max(degrees);
  data->input = std::move(input);
  data->spanner = std::move(spanner);
  data->stretch = stretch;
  data->parents = std::move(parents);
  data_ = std::move(data);
}

int TreeCover::size() const { return count_of(data_->weights); }
Vertex TreeCover::vertex_count() const { return data_->spanner.vertex_count; }
double TreeCover::stretch() const { return data_->stretch; }
const Input& TreeCover::input() const { return data_->input; }
const Spanner& TreeCover::spanner() const { return data_->spanner; }
std::span<const Vertex> TreeCover::parents() const { return data_->parents; }

std::span<const Vertex> TreeCover::parents(int tree) const {
  if (tree < 0 || tree >= size()) {
    throw InputError{fmt::format("there is no tree {}; the trees are 0 to {}", tree, size() - 1)};
  }
  const auto width = static_cast<std::size_t>(vertex_count());
  return parents().subspan(tree * width, width);
}

Graph TreeCover::tree(int tree) const {
  const auto row = parents(tree);
  Graph graph{vertex_count(), {}, spanner().ids};
  for (const Edge& edge : spanner().edges) {
    if (row[edge.u] == edge.v || row[edge.v] == edge.u) graph.edges.push_back(edge);
  }
  return graph;
}

int TreeCover::max_degree() const { return data_->max_degree; }

double TreeCover::least_weight() const { return data_->least(); }

double TreeCover::lightness() const {
  return data_->over_least(size() == 0 ? 0 : std::ranges::max(data_->weights));
}

double TreeCover::collective_lightness() const {
  double total = 0;
  for (const double weight : data_->weights) total += data_->over_least(weight);
  return total;
}

}  // namespace spancover
