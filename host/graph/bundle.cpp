#include "graph/bundle.hpp"

#include <spancover/detail/prefetch.hpp>
#include <spancover/detail/vectorised.hpp>
#include <utility>

namespace spancover {

void BundleDistances::start(std::span<const Vertex> sources) {
  Label unreached;
  unreached.fill(infinity);
  labels_.resize(graph_->size(), unreached);
  states_.resize(graph_->size());
  for (const Vertex vertex : touched_) {
    labels_[vertex] = unreached;
    states_[vertex] = {};
  }
  touched_.clear();
  heap_.clear();
  sources_.assign(sources.begin(), sources.end());
  // Spare lanes repeat a source, so that they keep no search going.
  for (int lane = 0; lane < width && !sources.empty(); ++lane) {
    const Vertex source = sources[std::min(lane, count_of(sources) - 1)];
    labels_[source][lane] = 0;
    enqueue(source, 0);
  }
}

const BundleDistances::Label& BundleDistances::finish(Vertex target) {
  Label& label = labels_[target];
  if (states_[target].is_final) return label;
  if (!graph_->is_core(target)) {
    for (const Arc& arc : (*graph_)[target]) {
      const Label& above = finish(arc.head);
      for (int i = 0; i < width; ++i) label[i] = std::min(label[i], above[i] + arc.weight);
    }
  }
  detail::vectorised([&] {
    while (!heap_.empty() && heap_.front().first < std::ranges::max(label)) {
      std::ranges::pop_heap(heap_, std::greater{}, &Entry::first);
      const auto [key, vertex] = heap_.back();
      heap_.pop_back();
      if (key == states_[vertex].key) relax(vertex);
    }
  });
  touch(target);
  states_[target].is_final = true;
  return label;
}

inline void BundleDistances::relax(Vertex vertex) {
  // Compilers do not find these vectors by themselves.
  using Quad [[gnu::vector_size(4 * sizeof(double)), gnu::may_alias]] = double;
  constexpr int quads = width / 4;
  const double key = std::exchange(states_[vertex].key, infinity);
  states_[vertex].was_relaxed = true;
  const Label label = labels_[vertex];
  const auto* own = reinterpret_cast<const Quad*>(label.data());
  const auto arcs = (*graph_)[vertex];
  for (const Arc& arc : arcs) detail::prefetch(labels_[arc.head].data(), width);
  // Whether a path falls is as good as random, so this loop does without a branch.
  fallen_.resize(std::max(fallen_.size(), arcs.size()));
  int count = 0;
  for (const Arc& arc : arcs) {
    auto* next = reinterpret_cast<Quad*>(labels_[arc.head].data());
    decltype(own[0] < own[0]) falls{};
    for (int i = 0; i < quads; ++i) {
      const Quad offer = own[i] + arc.weight;
      const Quad before = next[i];
      falls |= offer < before;
      next[i] = offer < before ? offer : before;
    }
    fallen_[count] = &arc;
    count += (falls[0] | falls[1] | falls[2] | falls[3]) != 0 ? 1 : 0;
  }
  // A correction hurries, as in LaneSweep.
  for (const Arc* arc : std::span{fallen_}.first(count))
    enqueue(arc->head, key + arc->weight * (states_[arc->head].was_relaxed ? 0.25 : 1));
}

inline void BundleDistances::enqueue(Vertex vertex, double key) {
  if (key >= states_[vertex].key) return;
  if (states_[vertex].key == infinity)
    detail::prefetch((*graph_)[vertex].data(), (*graph_)[vertex].size());
  touch(vertex);
  states_[vertex].key = key;
  heap_.emplace_back(key, vertex);
  std::ranges::push_heap(heap_, std::greater{}, &Entry::first);
}

void BundleDistances::touch(Vertex vertex) {
  if (!std::exchange(states_[vertex].is_touched, true)) touched_.push_back(vertex);
}

}  // namespace spancover
