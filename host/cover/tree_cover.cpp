#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <spancover/error.hpp>
#include <spancover/tree_cover.hpp>

#include "core/options.hpp"
#include "graph/adjacency.hpp"
#include "graph/rooted_forest.hpp"

namespace spancover {

struct TreeFigures {
  double weight = 0;
  int max_degree = 0;
};

namespace {

/// Throws unless `parents` is a forest of `edge_count` edges of the spanner.
TreeFigures measure_tree(const Adjacency& spanner, std::span<const Vertex> parents, int edge_count,
                         int tree) {
  TreeFigures figures;
  std::vector<int> degrees(parents.size());
  for (Vertex vertex = 0; vertex < count_of(parents); ++vertex) {
    const Vertex parent = parents[vertex];
    if (parent == no_vertex) continue;
    const Arc* arc = spanner.find(vertex, parent);
    if (arc == nullptr) {
      throw InputError{
          fmt::format("tree {}: ({}, {}) is not an edge of the spanner", tree, vertex, parent)};
    }
    figures.weight += arc->weight;
    figures.max_degree = std::max({figures.max_degree, ++degrees[vertex], ++degrees[parent]});
    --edge_count;
  }
  if (order_leaves_first(parents).size() != parents.size()) {
    throw InputError{fmt::format("tree {} has a cycle", tree)};
  }
  if (edge_count != 0) throw InputError{fmt::format("tree {} does not span the spanner", tree)};
  return figures;
}

void require_simple(const Graph& graph, std::string_view name) {
  if (simplify(graph).edges != graph.edges) {
    throw InputError{fmt::format("the {}'s edges are not sorted and distinct", name)};
  }
}

}  // namespace

struct TreeCover::Data {
  Input input;
  Spanner spanner;
  double stretch = 0;
  std::vector<Vertex> parents;
  std::vector<TreeFigures> figures;
  double least_weight = 0;

  [[nodiscard]] double over_least(double weight) const {
    return least_weight > 0 ? weight / least_weight : 1;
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

  const Graph lightest = minimum_spanning_forest(spanner);
  const Adjacency lists{spanner};
  std::vector<TreeFigures> figures(size == 0 ? 0 : parents.size() / size);
  tbb::parallel_for(0, count_of(figures), [&](int tree) {
    figures[tree] = measure_tree(lists, std::span{parents}.subspan(tree * size, size),
                                 count_of(lightest.edges), tree);
  });
  data_ = std::make_shared<const Data>(Data{std::move(input), std::move(spanner), stretch,
                                            std::move(parents), std::move(figures),
                                            total_weight(lightest)});
}

int TreeCover::size() const { return count_of(data_->figures); }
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

int TreeCover::max_degree() const {
  int most = 0;
  for (const TreeFigures& tree : data_->figures) most = std::max(most, tree.max_degree);
  return most;
}

double TreeCover::lightness() const {
  double heaviest = 0;
  for (const TreeFigures& tree : data_->figures) heaviest = std::max(heaviest, tree.weight);
  return data_->over_least(heaviest);
}

double TreeCover::collective_lightness() const {
  double total = 0;
  for (const TreeFigures& tree : data_->figures) total += data_->over_least(tree.weight);
  return total;
}

}  // namespace spancover
