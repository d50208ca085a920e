#include "proof/tree_rows.hpp"

#include <numeric>
#include <spancover/detail/huge_pages.hpp>

#include "core/memory.hpp"
#include "core/parallel.hpp"
#include "graph/rooted_forest.hpp"

namespace spancover {

TreeRows::TreeRows(const Contraction& contracted, const Graph& spanner, std::vector<Forest> trees)
    : by_rank_(spanner.vertex_count), edges_(contracted.origins.size()), trees_{std::move(trees)} {
  // Vertices that were left out come first.
  std::vector<int> next(contracted.members.size() + 1);
  for (const Vertex own : contracted.class_of) ++next[own - no_vertex];
  std::exclusive_scan(next.begin(), next.end(), next.begin(), 0);
  std::vector<int> ranks(spanner.vertex_count);
  for (Vertex vertex = 0; vertex < spanner.vertex_count; ++vertex) {
    ranks[vertex] = next[contracted.class_of[vertex] - no_vertex]++;
    by_rank_[ranks[vertex]] = vertex;
  }
  const auto ends_of = [&](int edge) {
    return Ends{ranks[spanner.edges[edge].u], ranks[spanner.edges[edge].v]};
  };
  for_each_item(count_of(edges_), [&](int i) { edges_[i] = ends_of(contracted.origins[i]); });
  for (const int edge : contracted.zero_forest) zero_forest_.push_back(ends_of(edge));
  root_ = ranks[finest_vertex(spanner.edges)];
}

std::vector<Vertex> TreeRows::parents() && {
  release_free_memory();
  const std::size_t width = by_rank_.size();
  std::vector<Vertex> rows;
  detail::reserve_in_huge_pages(rows, width * trees_.size());
  rows.resize(width * trees_.size());
  side_by_side(count_of(trees_), [&](int i) {
    write(std::exchange(trees_[i], {}), std::span{rows}.subspan(i * width, width));
  });
  return rows;
}

// Peels leaves. A leaf's one remaining neighbour is the exclusive or of those it has left.
void TreeRows::write(const Forest& tree, std::span<Vertex> row) const {
  struct Remains {
    int degree = 0;  ///< Negative once it is peeled.
    int neighbours = 0;
  };
  std::vector<Remains> remains(by_rank_.size());
  const auto toggle = [&](int rank, int neighbour, int change) {
    remains[rank].degree += change;
    remains[rank].neighbours ^= neighbour;
  };
  const auto add = [&](Ends ends) {
    toggle(ends.first, ends.second, 1);
    toggle(ends.second, ends.first, 1);
  };
  std::ranges::for_each(zero_forest_, add);
  tree.for_each([&](int edge) { add(edges_[edge]); });
  for (int start = 0; start < count_of(remains); ++start) {
    for (int leaf = start; remains[leaf].degree == 1 && leaf != root_;) {
      remains[leaf].degree = -1;
      toggle(remains[leaf].neighbours, leaf, -1);
      leaf = remains[leaf].neighbours;
    }
  }
  for (int rank = 0; rank < count_of(remains); ++rank) {
    const auto [degree, parent] = remains[rank];
    row[by_rank_[rank]] = degree < 0 ? by_rank_[parent] : no_vertex;
  }
}

}  // namespace spancover
