#include "graph/bundle.hpp"

#include <bit>
#include <spancover/detail/margins.hpp>
#include <spancover/detail/vectorised.hpp>
#include <utility>

namespace spancover {
namespace {

constexpr int ranks_per_word = 64;

using Words [[gnu::vector_size(32)]] = std::int64_t;

bool any_of(const Words& words) { return (words[0] | words[1] | words[2] | words[3]) != 0; }

/// A row in vector registers, which compilers do not find by themselves.
template <class Row>
class RowVectors {
 public:
  using Length = typename Row::value_type;

  explicit RowVectors(const Row& row) {
    for (int i = 0; i < count; ++i) parts_[i] = parts_of(row)[i];
  }

  static RowVectors filled(Length length) {
    Row row;
    row.fill(length);
    return RowVectors{row};
  }

  void store(Row& row) const {
    for (int i = 0; i < count; ++i) reinterpret_cast<Part*>(row.data())[i] = parts_[i];
  }

  /// Takes the paths that come from `tail` by an arc, where those are shorter.
  void pull(const Row& tail, Length arc) {
    for (int i = 0; i < count; ++i) {
      const Part offer = parts_of(tail)[i] + arc;
      parts_[i] = offer < parts_[i] ? offer : parts_[i];
    }
  }

  /// Rises to what a row must be below, to give `head` a shorter path by an arc.
  void bid(const Row& head, Length arc) {
    for (int i = 0; i < count; ++i) {
      const Part need = parts_of(head)[i] - arc;
      parts_[i] = need > parts_[i] ? need : parts_[i];
    }
  }

  [[nodiscard]] bool is_anywhere_at_most(const RowVectors& other) const {
    Words holds{};
    for (int i = 0; i < count; ++i) holds |= reinterpret_cast<Words>(parts_[i] <= other.parts_[i]);
    return any_of(holds);
  }

  /// Whether `head` would gain by an arc from here. Then it gets those paths.
  bool push(Row& head, Length arc) const {
    Words falls{};
    for (int i = 0; i < count; ++i)
      falls |= reinterpret_cast<Words>(parts_[i] + arc < parts_of(head)[i]);
    if (!any_of(falls)) return false;
    for (int i = 0; i < count; ++i) {
      const Part offer = parts_[i] + arc;
      Part& own = reinterpret_cast<Part*>(head.data())[i];
      own = offer < own ? offer : own;
    }
    return true;
  }

 private:
  using Part [[gnu::vector_size(32), gnu::may_alias]] = Length;
  static constexpr int count = sizeof(Row) / sizeof(Part);

  static const Part* parts_of(const Row& row) { return reinterpret_cast<const Part*>(row.data()); }

  Part parts_[count];  // NOLINT(modernize-avoid-c-arrays): a template would drop the attributes
};

}  // namespace

template <class Lengths>
void Bundle<Lengths>::start(std::span<const Range> sources) {
  assert(!sources.empty() && count_of(sources) <= width);
  rows_.resize(graph_->size());
  stamps_.resize(graph_->size());
  fallen_.resize(graph_->size() / ranks_per_word + 1);
  ++starts_;
  taken_ = 0;
  rim_ = 0;
  climb_.clear();
  for (int lane = 0; lane < width; ++lane) {
    const Range own = sources[std::min(lane, count_of(sources) - 1)];
    for (Vertex vertex = own.first; vertex < own.end; ++vertex) {
      list_climb(vertex);
      rows_[vertex][lane] = 0;
    }
  }
  std::ranges::reverse(climb_);
  for (const Vertex vertex : climb_) {
    if (graph_->is_core(vertex)) continue;
    const RowVectors own{rows_[vertex]};
    for (const Arc& arc : (*graph_)[vertex]) own.push(rows_[arc.head], lengths_(arc.weight));
  }
}

/// Lists a vertex after those above it.
template <class Lengths>
void Bundle<Lengths>::list_climb(Vertex vertex) {
  if (std::exchange(stamps_[vertex], climbed_stamp()) == climbed_stamp()) return;
  rows_[vertex].fill(Lengths::longest);
  if (!graph_->is_core(vertex)) {
    for (const Arc& arc : (*graph_)[vertex]) list_climb(arc.head);
  }
  climb_.push_back(vertex);
}

template <class Lengths>
void Bundle<Lengths>::finish_core(Vertex target) {
  if (taken_ == 0) enter();
  detail::vectorised([&] {
    while (rim_ < infinity && !is_final(target)) advance();
  });
  if (order_.rank(target) >= taken_) rows_[target].fill(Lengths::longest);
}

template <class Lengths>
void Bundle<Lengths>::descend_to(Vertex target) {
  Row& row = rows_[target];
  if (stamps_[target] != climbed_stamp()) row.fill(Lengths::longest);
  for (const Arc& arc : (*graph_)[target]) (*this)[arc.head];
  detail::vectorised([&] {
    RowVectors own{row};
    for (const Arc& arc : (*graph_)[target]) own.pull(rows_[arc.head], lengths_(arc.weight));
    own.store(row);
  });
}

/// A path that leaves the taken vertices must get from its entry to their rim, and back again.
template <class Lengths>
bool Bundle<Lengths>::is_final(Vertex core) const {
  if (order_.rank(core) >= taken_) return false;
  const double way_round = (rim_ - farthest_entry_) + (rim_ - order_.distance(core));
  const auto bound = RowVectors<Row>::filled(lengths_(std::max(0.0, way_round)));
  return !bound.is_anywhere_at_most(RowVectors{rows_[core]});
}

template <class Lengths>
void Bundle<Lengths>::enter() {
  entries_end_ = 0;
  farthest_entry_ = 0;
  for (const Vertex vertex : climb_) {
    if (!graph_->is_core(vertex)) continue;
    order_.grow_over(vertex);
    entries_end_ = std::max(entries_end_, order_.rank(vertex) + 1);
    farthest_entry_ = std::max(farthest_entry_, order_.distance(vertex));
  }
}

/// Corrections wait for a whole stride, so that many go together. The first takes in all entries.
template <class Lengths>
void Bundle<Lengths>::advance() {
  constexpr int look_ahead = 8;
  int end = std::max(entries_end_, taken_ + 16 + taken_ / 8);
  order_.grow_to(end);
  end = std::min(end, order_.size());
  lowest_fallen_ = end;
  for (; taken_ < end; ++taken_) {
    detail::prefetch(rows_[order_[std::min(taken_ + look_ahead, end - 1)]].data(), width);
    take(taken_);
  }
  correct();
  rim_ = order_.rim(taken_) * (1 - margin::certificate(graph_->size()));
}

template <class Lengths>
inline void Bundle<Lengths>::take(int rank) {
  Row& row = rows_[order_[rank]];
  const bool is_entry = rank < entries_end_ && stamps_[order_[rank]] == climbed_stamp();
  RowVectors<Row> own = is_entry ? RowVectors{row} : RowVectors<Row>::filled(Lengths::longest);
  auto bids = RowVectors<Row>::filled(-1);
  const auto steps = order_.steps_inward(rank);
  for (const auto [head, length] : steps) {
    own.pull(rows_[head], length);
    bids.bid(rows_[head], length);
  }
  own.store(row);
  if (!own.is_anywhere_at_most(bids)) return;
  for (const auto [head, length] : steps) {
    if (own.push(rows_[head], length)) mark_fallen(order_.rank(head));
  }
}

template <class Lengths>
inline void Bundle<Lengths>::mark_fallen(int rank) {
  fallen_[rank / ranks_per_word] |= std::uint64_t{1} << (rank % ranks_per_word);
  lowest_fallen_ = std::min(lowest_fallen_, rank);
}

template <class Lengths>
inline void Bundle<Lengths>::pass_on(int rank) {
  fallen_[rank / ranks_per_word] &= ~(std::uint64_t{1} << (rank % ranks_per_word));
  const RowVectors own{rows_[order_[rank]]};
  for (const Arc& arc : (*graph_)[order_[rank]]) {
    const int next = order_.rank(arc.head);
    if (next < taken_ && own.push(rows_[arc.head], lengths_(arc.weight))) mark_fallen(next);
  }
}

/// Inward and outward in turn. A straight path changes between the two at most once.
template <class Lengths>
void Bundle<Lengths>::correct() {
  const int last_word = (taken_ - 1) / ranks_per_word;
  while (lowest_fallen_ < taken_) {
    for (int i = last_word; i >= lowest_fallen_ / ranks_per_word; --i) {
      for (std::uint64_t ahead = ~std::uint64_t{0}; (fallen_[i] & ahead) != 0;) {
        const int bit = ranks_per_word - 1 - std::countl_zero(fallen_[i] & ahead);
        ahead = (std::uint64_t{1} << bit) - 1;
        pass_on(i * ranks_per_word + bit);
      }
    }
    for (int i = std::exchange(lowest_fallen_, taken_) / ranks_per_word; i <= last_word; ++i) {
      for (std::uint64_t ahead = ~std::uint64_t{0}; (fallen_[i] & ahead) != 0;) {
        const int bit = std::countr_zero(fallen_[i] & ahead);
        ahead = ~std::uint64_t{1} << bit;
        pass_on(i * ranks_per_word + bit);
      }
    }
  }
}

template class Bundle<ExactLengths>;
template class Bundle<WholeLengths>;

}  // namespace spancover
