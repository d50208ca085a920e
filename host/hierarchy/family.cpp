#include <fmt/format.h>

#include <spancover/detail/scheduler.hpp>
#include <spancover/error.hpp>
#include <spancover/hierarchy/family.hpp>

#include "core/options.hpp"
#include "graph/contraction.hpp"
#include "hierarchy/preserver.hpp"

namespace spancover::hierarchy {

struct TreeFamily::Data {
  Data(const Graph& given, const Parameters& parameters)
      : graph{simplify(given)},
        core{contract_zero_edges(graph, numbers_below(graph.vertex_count))},
        simple{core.simple_graph()},
        family{Network{simple.first}, parameters} {
    for (int hierarchy = 0; hierarchy < count_of(family.partitions().hierarchies); ++hierarchy) {
      for (int residue = 0; residue < family.offset(); ++residue) {
        first_ranks.push_back(first_ranks.back() + family.copy_count(hierarchy, residue));
      }
    }
  }

  Graph graph;
  Contraction core;
  std::pair<Graph, std::vector<int>> simple;
  PairPreservingFamily family;
  std::vector<std::uint64_t> first_ranks{0};  ///< By hierarchy and residue; then the size.
};

TreeFamily::TreeFamily(const Graph& graph, const Parameters& parameters)
    : data_{std::make_shared<const Data>(graph, parameters)} {}

std::uint64_t TreeFamily::size() const { return data_->first_ranks.back(); }
const PairPreservingFamily& TreeFamily::contracted() const { return data_->family; }
Vertex TreeFamily::vertex_count() const { return data_->graph.vertex_count; }

Vertex TreeFamily::contracted_vertex(Vertex vertex) const {
  require_vertex(vertex, vertex_count());
  return data_->core.class_of[vertex];
}

TreeIndex TreeFamily::index_at(std::uint64_t rank) const {
  if (rank >= size()) throw InputError{fmt::format("there is no tree {} among {}", rank, size())};
  const auto& firsts = data_->first_ranks;
  const auto part = static_cast<int>(std::ranges::upper_bound(firsts, rank) - firsts.begin()) - 1;
  return {part / contracted().offset(), part % contracted().offset(), rank - firsts[part]};
}

TreeIndex TreeFamily::index_for(Vertex u, Vertex v) const {
  // Every tree joins vertices at distance 0 by a path of that length.
  if (contracted_vertex(u) == contracted_vertex(v)) return {};
  return contracted().preserving(contracted_vertex(u), contracted_vertex(v));
}

Graph TreeFamily::tree(const TreeIndex& index) const {
  const PairPreservingFamily& family = contracted();
  if (index.pair >= family.copy_count(index.hierarchy, index.residue)) {
    throw InputError{fmt::format("the family has no copy {} of that hierarchy", index.pair)};
  }
  const auto choose = [&](const ClusterView& cluster) {
    return PairPreservingFamily::pair_of(cluster, index.pair);
  };
  const auto& [simple, places] = data_->simple;
  std::vector<int> forest;
  for (const Edge& edge :
       span_components(family.network(), family.partitions().hierarchies[index.hierarchy],
                       family.start_level(index.residue), family.offset(), choose)) {
    forest.push_back(places[find_edge(simple.edges, edge.u, edge.v)]);
  }
  Graph tree{vertex_count(), {}, data_->graph.ids};
  for (const int edge : data_->core.expand(forest)) tree.edges.push_back(data_->graph.edges[edge]);
  sort_edges(tree.edges);
  return tree;
}

std::vector<Graph> span_tree_cover(const Graph& graph, const Parameters& parameters,
                                   std::uint64_t max_trees) {
  const TreeFamily family{graph, parameters};
  if (family.size() > max_trees) {
    throw ResourceError{fmt::format("the family has {} trees, over the limit of {}; use TreeFamily",
                                    family.size(), max_trees)};
  }
  std::vector<Graph> trees(family.size());
  parallel::for_each(family.size(),
                     [&](std::uint64_t rank) { trees[rank] = family.tree(family.index_at(rank)); });
  return trees;
}

}  // namespace spancover::hierarchy
