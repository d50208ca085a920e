#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <spancover/detail/prefetch.hpp>
#include <vector>

#include "graph/adjacency.hpp"

namespace spancover {

/// All shortest paths from one vertex that stay below a bound. Where Search settles vertices
/// strictly in order, this takes them a bucket of distances at a time, which is faster. A path that
/// ends in the bucket in hand goes through a heap, so no vertex is relaxed more than twice,
/// whatever the scales.
class Flood {
 public:
  /// Buckets are about `step` wide, which should be a short edge's weight.
  Flood(const Adjacency& graph, double step)
      : graph_{&graph},
        step_{step},
        labels_(graph.size()),
        marks_(graph.size() / word_bits + 1),
        buckets_(most_buckets + 1) {}

  /// Passes only through vertices that `admits` accepts. A vertex passes a path on by at most
  /// `most_children` arcs at once. Where more would gain, some paths are not the shortest.
  template <class F>
  void run(Vertex source, double bound, F admits,
           int most_children = std::numeric_limits<int>::max()) {
    for (const Vertex vertex : reached_) labels_[vertex] = {};
    const double per_width = 1 / std::max(step_, bound / most_buckets);
    labels_[source].distance = 0;
    buckets_[0].push_back({0, source});
    int last = 0;
    for (int current = 0; current <= last; ++current) {
      const auto relax = [&](Entry entry) {
        if (entry.distance > labels_[entry.vertex].distance) return;
        mark(entry.vertex);
        const auto arcs = (*graph_)[entry.vertex];
        if (shorter_.size() < arcs.size()) shorter_.resize(arcs.size());
        int count = 0;
        for (const Arc& arc : arcs) {
          shorter_[count] = &arc;
          count +=
              entry.distance + arc.weight < std::min(bound, labels_[arc.head].distance) ? 1 : 0;
        }
        if (count > most_children) count = narrow(count, most_children, admits);
        for (int i = 0; i < count; ++i) {
          const Arc& arc = *shorter_[i];
          const double distance = entry.distance + arc.weight;
          if (distance >= labels_[arc.head].distance || !admits(arc.head)) continue;
          labels_[arc.head] = {distance, entry.vertex, arc.edge};
          detail::prefetch((*graph_)[arc.head].data(), 12);
          const auto bucket =
              static_cast<int>(std::min<double>(most_buckets, distance * per_width));
          last = std::max(last, bucket);
          (bucket > current ? buckets_[bucket] : heap_).push_back({distance, arc.head});
          if (bucket <= current) std::ranges::push_heap(heap_, std::greater{}, &Entry::distance);
        }
      };
      for (const Entry entry : buckets_[current]) relax(entry);
      buckets_[current].clear();
      while (!heap_.empty()) {
        std::ranges::pop_heap(heap_, std::greater{}, &Entry::distance);
        const Entry nearest = heap_.back();
        heap_.pop_back();
        relax(nearest);
      }
    }
    list_marked();
  }

  /// In the order of their numbers.
  [[nodiscard]] std::span<const Vertex> reached() const { return reached_; }
  [[nodiscard]] double distance(Vertex vertex) const { return labels_[vertex].distance; }
  [[nodiscard]] Vertex parent(Vertex vertex) const { return labels_[vertex].parent; }
  [[nodiscard]] int parent_edge(Vertex vertex) const { return labels_[vertex].edge; }

 private:
  static constexpr int most_buckets = 2048;
  static constexpr int sampled_children = 4;
  static constexpr int word_bits = 64;

  struct Label {
    double distance = infinity;
    Vertex parent = no_vertex;
    int edge = -1;
  };
  struct Entry {
    double distance;
    Vertex vertex;
  };

  /// Leaves at most `most` arcs at the start of `shorter_`, and returns their number. They are the
  /// longest, whose loss would cost the widest detours, and an even sample of the rest.
  template <class F>
  int narrow(int count, int most, F admits) {
    const auto first = shorter_.begin();
    const auto is_barred = [&](const Arc* arc) { return !admits(arc->head); };
    const std::ptrdiff_t admitted = std::remove_if(first, first + count, is_barred) - first;
    if (admitted <= most) return static_cast<int>(admitted);
    std::ranges::stable_sort(first, first + admitted, std::greater{}, &Arc::weight);
    const int sampled = std::min(most, sampled_children);
    const auto rest = first + (most - sampled);
    const std::ptrdiff_t rest_count = admitted - (most - sampled);
    for (int i = 0; i < sampled; ++i) rest[i] = rest[(i + 1) * rest_count / sampled - 1];
    return most;
  }

  void mark(Vertex vertex) {
    std::uint64_t& word = marks_[vertex / word_bits];
    if (word == 0) marked_words_.push_back(vertex / word_bits);
    word |= std::uint64_t{1} << (vertex % word_bits);
  }

  void list_marked() {
    reached_.clear();
    std::ranges::sort(marked_words_);
    for (const int i : marked_words_) {
      for (std::uint64_t& word = marks_[i]; word != 0; word &= word - 1) {
        reached_.push_back(i * word_bits + std::countr_zero(word));
      }
    }
    marked_words_.clear();
  }

  const Adjacency* graph_;
  double step_;
  std::vector<Label> labels_;
  std::vector<std::uint64_t> marks_;  ///< A bit for each vertex that has been relaxed.
  std::vector<int> marked_words_;
  std::vector<Vertex> reached_;
  std::vector<std::vector<Entry>> buckets_;
  std::vector<Entry> heap_;
  std::vector<const Arc*> shorter_;
};

}  // namespace spancover
