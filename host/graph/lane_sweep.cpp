#include "graph/lane_sweep.hpp"

#include <spancover/detail/prefetch.hpp>
#include <spancover/detail/vectorised.hpp>
#include <utility>

namespace spancover {

WholeGraph::WholeGraph(const Elimination& graph, double scale)
    : descent(graph.eliminated().rbegin(), graph.eliminated().rend()) {
  constexpr int most_buckets = 1 << 16;
  std::vector<std::int32_t> shortest;
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
    std::int32_t least = longest;
    for (const Arc& arc : graph[vertex]) {
      const auto length = static_cast<std::int32_t>(std::min<double>(longest, arc.weight * scale));
      steps.push_back({arc.head, length});
      least = std::min(least, length);
    }
    starts.push_back(steps.size());
    if (graph.is_core(vertex)) shortest.push_back(least);
  }
  std::ranges::sort(shortest);
  bucket_width =
      std::max(longest / most_buckets, shortest.empty() ? 0 : shortest[shortest.size() / 4]);
}

LaneSweep::LaneSweep(const WholeGraph& graph)
    : graph_{&graph},
      rows_(graph.starts.size() - 1),
      keys_(rows_.size(), WholeGraph::longest),
      buckets_(WholeGraph::longest / graph.bucket_width + 1) {}

void LaneSweep::run(Vertex first, int count) {
  detail::vectorised([&] {
    for (Row& row : rows_) row.fill(WholeGraph::longest);
    last_bucket_ = 0;
    was_relaxed_.assign(rows_.size(), 0);
    for (int lane = 0; lane < width; ++lane) {
      const Vertex source = first + std::min(lane, count - 1);
      rows_[source][lane] = 0;
      enqueue(source, 0);
    }
    for (int current = 0; current <= last_bucket_; ++current) {
      std::vector<Vertex>& bucket = buckets_[current];
      std::ranges::sort(bucket);  // Neighbours share the cache.
      // NOLINTNEXTLINE(modernize-loop-convert): relaxing can add to the bucket
      for (std::size_t i = 0; i < bucket.size(); ++i) relax(bucket[i]);
      bucket.clear();
    }
    for (const Vertex vertex : graph_->descent) {
      Row own = rows_[vertex];
      for (const auto [head, length] : (*graph_)[vertex]) {
        for (int lane = 0; lane < width; ++lane)
          own[lane] = std::min(own[lane], rows_[head][lane] + length);
      }
      rows_[vertex] = own;
    }
  });
}

inline void LaneSweep::relax(Vertex vertex) {
  // Compilers do not find these vectors by themselves.
  using Octet [[gnu::vector_size(8 * sizeof(std::int32_t)), gnu::may_alias]] = std::int32_t;
  using Words [[gnu::vector_size(sizeof(Octet)), gnu::may_alias]] = std::int64_t;
  const std::int32_t key = std::exchange(keys_[vertex], WholeGraph::longest);
  if (key == WholeGraph::longest) return;
  was_relaxed_[vertex] = 1;
  const Row row = rows_[vertex];
  const auto* own = reinterpret_cast<const Octet*>(row.data());
  const auto steps = (*graph_)[vertex];
  if (fallen_.size() < steps.size()) fallen_.resize(steps.size());
  int count = 0;
  for (const WholeGraph::Step& step : steps) {
    auto* next = reinterpret_cast<Octet*>(rows_[step.head].data());
    Octet change{};
    for (int i = 0; i < width / 8; ++i) {
      const Octet offer = own[i] + step.length;
      const Octet least = offer < next[i] ? offer : next[i];
      change |= least ^ next[i];
      next[i] = least;
    }
    const auto words = reinterpret_cast<Words>(change);
    fallen_[count] = &step;
    count += (words[0] | words[1] | words[2] | words[3]) != 0 ? 1 : 0;
  }
  // The key is at most any lane that has fallen, and so is below `longest`.
  // A correction behind the front hurries to catch up with it, or it would follow all the way.
  for (int i = 0; i < count; ++i) {
    const auto [head, length] = *fallen_[i];
    enqueue(head, key + (was_relaxed_[head] != 0 ? length / 4 : length));
  }
}

inline void LaneSweep::enqueue(Vertex vertex, std::int32_t key) {
  if (key >= keys_[vertex]) return;
  if (keys_[vertex] == WholeGraph::longest)
    detail::prefetch((*graph_)[vertex].data(), (*graph_)[vertex].size());
  keys_[vertex] = key;
  const int bucket = key / graph_->bucket_width;
  buckets_[bucket].push_back(vertex);
  last_bucket_ = std::max(last_bucket_, bucket);
}

}  // namespace spancover
