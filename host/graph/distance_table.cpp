#include "graph/distance_table.hpp"

#include <atomic>

#include "core/parallel.hpp"
#include "core/per_thread.hpp"
#include "graph/bundle.hpp"
#include "graph/near_order.hpp"

namespace spancover {

TableIndex::TableIndex(const Adjacency& graph) : ranks_(graph.size()) {
  const std::vector<Vertex> order = order_by_nearness(graph);
  for (Vertex rank = 0; rank < graph.size(); ++rank) ranks_[order[rank]] = rank;
  std::vector<Edge> edges;
  for (Vertex rank = 0; rank < graph.size(); ++rank) {
    const auto first = std::ssize(edges);
    for (const Arc& arc : graph[order[rank]]) {
      if (ranks_[arc.head] > rank) edges.push_back({rank, ranks_[arc.head], arc.weight});
    }
    std::ranges::sort(edges.begin() + first, edges.end(), {}, &Edge::v);
  }
  graph_ = {graph.size(), edges};
}

template <class Real>
void TableIndex::fill(std::span<const Vertex> sources, std::span<const Vertex> targets,
                      std::span<Real> table, const Reporter& report) const {
  constexpr int width = Bundle<ExactLengths>::width;
  const auto rank_of = [&](int row) { return ranks_[sources[row]]; };
  std::vector<int> rows = numbers_below(count_of(sources));
  std::ranges::stable_sort(rows, {}, rank_of);
  // Bundles share the search from one centre for as long as they stay this near it.
  constexpr int most_ranks = 256;
  std::vector<int> starts{0};
  for (int first = width; first < count_of(rows); first += width) {
    const int last = std::min(first + width, count_of(rows)) - 1;
    if (rank_of(rows[last]) - rank_of(rows[starts.back()]) >= most_ranks) starts.push_back(first);
  }
  starts.push_back(count_of(rows));

  PerThread<Bundle<ExactLengths>> bundles{[this] { return Bundle<ExactLengths>{graph_}; }};
  std::atomic<int> done{0};
  side_by_side(rows.empty() ? 0 : count_of(starts) - 1, [&](int group) {
    Bundle<ExactLengths>& bundle = bundles.local();
    bundle.centre_on(rank_of(rows[(starts[group] + starts[group + 1]) / 2]));
    for (int first = starts[group]; first < starts[group + 1]; first += width) {
      const int count = std::min(width, starts[group + 1] - first);
      std::array<Range, width> lanes{};
      std::array<Real*, width> outputs{};
      for (int lane = 0; lane < count; ++lane) {
        lanes[lane] = {rank_of(rows[first + lane]), rank_of(rows[first + lane]) + 1};
        outputs[lane] = table.data() + rows[first + lane] * targets.size();
      }
      bundle.start(std::span{lanes}.first(count));
      for (std::size_t column = 0; column < targets.size(); ++column) {
        if (column % 65536 == 0) report("searching", 1.0 * done / count_of(rows));
        const auto& distances = bundle[ranks_[targets[column]]];
        for (int lane = 0; lane < count; ++lane)
          outputs[lane][column] = static_cast<Real>(distances[lane]);
      }
      done += count;
    }
  });
}

template void TableIndex::fill(std::span<const Vertex>, std::span<const Vertex>, std::span<float>,
                               const Reporter&) const;
template void TableIndex::fill(std::span<const Vertex>, std::span<const Vertex>, std::span<double>,
                               const Reporter&) const;

}  // namespace spancover
