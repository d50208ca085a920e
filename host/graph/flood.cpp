#include "graph/flood.hpp"

#include <algorithm>
#include <bit>
#include <spancover/detail/prefetch.hpp>

#include "core/random.hpp"

namespace spancover {
namespace {

constexpr int bucket_count = 512;
constexpr int word_bits = 64;

}  // namespace

Flood::Flood(const GrowingAdjacency& graph)
    : graph_{&graph},
      table_{graph.size()},
      scores_(page_size, infinity),
      labels_(page_size),
      places_(page_size, -1),
      buckets_(bucket_count),
      filled_(bucket_count / word_bits) {}

inline int Flood::own_slot(Vertex vertex) {
  if (!table_.holds(vertex)) add_page(vertex >> page_bits);
  return table_.slot(vertex);
}

void Flood::add_page(int page) {
  table_.add(page);
  scores_.resize(table_.slot_count(), infinity);
  labels_.resize(table_.slot_count());
}

void Flood::run(Vertex source, double bound, TreeShape shape, std::span<const Vertex> avoided) {
  table_.clear();
  scores_.resize(page_size);
  labels_.resize(page_size);
  shape_ = shape;
  bound_ = bound;
  buckets_per_length_ = std::min((bucket_count - 1) / bound, std::numeric_limits<double>::max());
  current_ = -1;
  for (const auto vertices : {avoided, std::span<const Vertex>{&source, 1}}) {
    for (const Vertex vertex : vertices) {
      const int slot = own_slot(vertex);
      scores_[slot] = labels_[slot].distance = 0;
    }
  }
  enqueue({0, source});
  for (int word = 0; word < count_of(filled_); ++word) {
    for (; filled_[word] != 0; filled_[word] &= filled_[word] - 1) {
      current_ = word * word_bits + std::countr_zero(filled_[word]);
      for (const Entry entry : buckets_[current_]) relax(entry);
      buckets_[current_].clear();
      while (!heap_.empty()) {
        std::ranges::pop_heap(heap_, std::greater{}, &Entry::distance);
        const Entry nearest = heap_.back();
        heap_.pop_back();
        relax(nearest);
      }
    }
  }
  list_reached();
}

inline void Flood::relax(Entry entry) {
  const int own = table_.slot(entry.vertex);
  if (entry.distance != labels_[own].distance) return;
  // From now on only a shorter path can beat its score, so it stays nearer than its children.
  const double score = scores_[own] = shape_.depth_weight * entry.distance;
  if (entry.distance + graph_->lightest(entry.vertex) >= bound_) return;
  const auto arcs = (*graph_)[entry.vertex];
  if (count_of(arcs) > shape_.most_arcs && entry.distance > 0) return;
  if (better_.size() < arcs.size()) better_.resize(arcs.size());
  // Whether an arc is better is as good as random, so this loop does without a branch.
  const double too_far = score + (bound_ - entry.distance);
  int count = 0;
  for (const Arc& arc : arcs) {
    better_[count] = &arc;
    count += score + arc.weight < std::min(too_far, scores_[table_.slot(arc.head)]) ? 1 : 0;
  }
  if (count > shape_.most_children) narrow(count);
  for (const Arc* arc : std::span{better_}.first(std::min(count, shape_.most_children))) {
    const double distance = add_rounding_up(entry.distance, arc->weight);
    const double offer = std::max(score + arc->weight, shape_.depth_weight * distance);
    const int slot = own_slot(arc->head);
    if (offer >= scores_[slot]) continue;
    scores_[slot] = offer;
    const bool is_queued = distance == labels_[slot].distance;
    labels_[slot] = {distance, entry.vertex, arc->edge};
    detail::prefetch((*graph_)[arc->head].data(), 12);
    if (!is_queued) enqueue({distance, arc->head});
  }
}

inline void Flood::enqueue(Entry entry) {
  const auto bucket = static_cast<int>(entry.distance * buckets_per_length_);
  if (bucket <= current_) {
    heap_.push_back(entry);
    std::ranges::push_heap(heap_, std::greater{}, &Entry::distance);
  } else {
    buckets_[bucket].push_back(entry);
    filled_[bucket / word_bits] |= std::uint64_t{1} << (bucket % word_bits);
  }
}

/// Brings to the start of `better_` the longest of its arcs, whose loss would cost the widest
/// detours, and an even sample of the rest.
void Flood::narrow(int count) {
  const auto first = better_.begin();
  std::ranges::stable_sort(first, first + count, std::greater{}, [&](const Arc* arc) {
    return arc->weight *
           (1 + Random{shape_.seed, static_cast<std::uint64_t>(arc->edge)}.unit() / 8);
  });
  const int sampled = std::min(shape_.most_children, 4);
  const auto rest = first + (shape_.most_children - sampled);
  const std::ptrdiff_t rest_count = count - (shape_.most_children - sampled);
  for (int i = 0; i < sampled; ++i) rest[i] = rest[(i + 1) * rest_count / sampled - 1];
}

void Flood::list_reached() {
  std::vector<int> pages{table_.pages().begin(), table_.pages().end()};
  std::ranges::sort(pages);
  places_.resize(table_.slot_count());
  reached_.resize(table_.slot_count());
  distances_.resize(table_.slot_count());
  static_assert(padding <= page_size);
  int count = 0;
  for (const int page : pages) {
    const Vertex first = page * page_size;
    for (int i = 0, slot = table_.slot(first); i < page_size; ++i, ++slot) {
      const bool is_reached = labels_[slot].distance < infinity;
      reached_[count] = first + i;
      distances_[count] = labels_[slot].distance;
      places_[slot] = is_reached ? count : -1;
      count += is_reached ? 1 : 0;
    }
  }
  reached_.resize(count);
}

}  // namespace spancover
