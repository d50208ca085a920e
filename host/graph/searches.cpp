#include <fmt/format.h>

#include <mutex>
#include <spancover/searches.hpp>

#include "core/memory.hpp"
#include "core/options.hpp"
#include "core/parallel.hpp"
#include "core/per_thread.hpp"
#include "core/task.hpp"
#include "graph/distance_table.hpp"
#include "graph/search.hpp"

namespace spancover {
namespace {

/// Calls `visit(vertex)` for each that a search settles, and offers an arc's head if
/// `admits(head, distance)`. A long search lets the caller cancel.
template <class Admits, class Visit>
void settle_all(Search& search, const Adjacency& lists, const Admits& admits, const Visit& visit,
                const std::function<void()>& poll) {
  int count = 0;
  for (Vertex at = search.pop(); at != no_vertex; at = search.pop()) {
    if (++count % 8192 == 0) poll();
    visit(at);
    const double base = search.distance(at);
    for (const Arc& arc : lists[at]) {
      if (admits(arc.head, base + arc.weight))
        search.offer(arc.head, base + arc.weight, at, arc.edge);
    }
  }
}

/// Numbers that only fall, and the first place of the greatest: a tournament between blocks.
class FallingNumbers {
 public:
  explicit FallingNumbers(int count)
      : values_(count, infinity),
        blocks_{static_cast<int>(std::bit_ceil(static_cast<unsigned>(count / block_size + 1)))},
        winners_(2 * static_cast<std::size_t>(blocks_)),
        is_stale_(blocks_) {
    for (int place = 0; place < count; place += block_size) lower(place, infinity);
  }

  [[nodiscard]] double operator[](int place) const { return values_[place]; }

  void lower(int place, double value) {
    values_[place] = value;
    if (std::exchange(is_stale_[place / block_size], 1) == 0) stale_.push_back(place / block_size);
  }

  int greatest() {
    for (const int block : std::exchange(stale_, {})) {
      is_stale_[block] = 0;
      const auto first = values_.begin() + std::ptrdiff_t{block} * block_size;
      const auto best = std::max_element(
          first, first + std::min<std::ptrdiff_t>(block_size, values_.end() - first));
      std::size_t node = blocks_ + block;
      winners_[node] = {*best, static_cast<int>(best - values_.begin())};
      for (node /= 2; node > 0; node /= 2)
        winners_[node] =
            std::ranges::max(winners_[2 * node], winners_[2 * node + 1], {}, &Winner::value);
    }
    return winners_[1].place;
  }

 private:
  static constexpr int block_size = 32;

  struct Winner {
    double value = -infinity;
    int place = 0;
  };

  std::vector<double> values_;
  int blocks_;
  std::vector<Winner> winners_;  ///< In heap order.
  std::vector<char> is_stale_;
  std::vector<int> stale_;
};

}  // namespace

struct GraphSearch::Data {
  explicit Data(const Graph& graph)
      : lists{is_simple(graph) ? Adjacency{graph} : Adjacency{simplify(graph)}} {}

  template <class Real>
  void fill(std::span<const Vertex> sources, std::span<const Vertex> targets, std::span<Real> table,
            const SearchOptions& options) const {
    for (const Vertex vertex : sources) require_vertex(vertex, lists.size());
    for (const Vertex vertex : targets) require_vertex(vertex, lists.size());
    if (table.size() != sources.size() * targets.size())
      throw InputError{fmt::format("{} sources and {} targets do not fill {} entries",
                                   sources.size(), targets.size(), table.size())};
    const Reporter report{options.progress};
    // The index costs about as much as this many plain searches.
    constexpr int few_sources = 24;
    with_threads(options.threads, [&] {
      if (count_of(sources) <= few_sources) return search_each(sources, targets, table, report);
      std::call_once(once, [&] { parallel::isolate([&] { index.emplace(lists); }); });
      index.value().fill(sources, targets, table, report);
    });
  }

  template <class Real>
  void search_each(std::span<const Vertex> sources, std::span<const Vertex> targets,
                   std::span<Real> table, const Reporter& report) const {
    PerThread<Search> searches{[&] { return Search{lists.size()}; }};
    side_by_side(count_of(sources), [&](int row) {
      Search& search = searches.local();
      search.start(sources[row]);
      for (std::size_t column = 0, steps = 0; column < targets.size(); ++column) {
        while (!search.is_settled(targets[column]) && search.step(lists) != no_vertex) {
          if (++steps % 8192 == 0) report("searching", 1.0 * row / count_of(sources));
        }
        table[row * targets.size() + column] = static_cast<Real>(search.distance(targets[column]));
      }
    });
  }

  Adjacency lists;
  mutable std::once_flag once;
  mutable std::optional<TableIndex> index;
};

GraphSearch::GraphSearch(const Graph& graph) : data_{std::make_shared<const Data>(graph)} {}

std::vector<double> GraphSearch::distance_block(std::span<const Vertex> sources,
                                                std::span<const Vertex> targets,
                                                const SearchOptions& options) const {
  require_table_memory(sources.size(), targets.size(), sizeof(double));
  std::vector<double> table(sources.size() * targets.size());
  data_->fill(sources, targets, std::span{table}, options);
  return table;
}

void GraphSearch::fill_block(std::span<const Vertex> sources, std::span<const Vertex> targets,
                             std::span<double> table, const SearchOptions& options) const {
  data_->fill(sources, targets, table, options);
}

void GraphSearch::fill_block(std::span<const Vertex> sources, std::span<const Vertex> targets,
                             std::span<float> table, const SearchOptions& options) const {
  data_->fill(sources, targets, table, options);
}

std::vector<Vertex> GraphSearch::path(Vertex u, Vertex v) const {
  const Adjacency& lists = data_->lists;
  require_vertex(u, lists.size());
  require_vertex(v, lists.size());
  LocalSearch search{lists.size()};
  search.start(v);
  return search.reach(lists, u) < infinity ? search.path_from(u) : std::vector<Vertex>{};
}

NearestSources GraphSearch::nearest_of(std::span<const Vertex> sources,
                                       const SearchOptions& options) const {
  const Adjacency& lists = data_->lists;
  const Reporter report{options.progress};
  NearestSources nearest{std::vector(lists.size(), infinity), std::vector(lists.size(), no_vertex)};
  Search search{lists.size()};
  for (const Vertex source : sources) {
    require_vertex(source, lists.size());
    search.offer(source, 0, no_vertex, -1);
  }
  // Tentative distances lie closer together here than in the search's own labels.
  const auto admits = [&](Vertex head, double distance) {
    if (distance >= nearest.distances[head]) return false;
    nearest.distances[head] = distance;
    return true;
  };
  const auto visit = [&](Vertex at) {
    nearest.distances[at] = search.distance(at);
    nearest.sources[at] = search.parent(at) == no_vertex ? at : nearest.sources[search.parent(at)];
  };
  settle_all(search, lists, admits, visit,
             [&] { report("searching", 1.0 * count_of(search.touched()) / lists.size()); });
  return nearest;
}

Balls GraphSearch::within(std::span<const Vertex> sources, double radius,
                          const SearchOptions& options) const {
  const Adjacency& lists = data_->lists;
  if (!(radius >= 0))
    throw InputError{fmt::format("the radius must be at least 0, not {}", radius)};
  for (const Vertex source : sources) require_vertex(source, lists.size());
  const Reporter report{options.progress};
  PerThread<Search> searches{[&] { return Search{lists.size()}; }};
  std::vector<std::vector<Vertex>> vertices(sources.size());
  std::vector<std::vector<double>> distances(sources.size());
  with_threads(options.threads, [&] {
    side_by_side(count_of(sources), [&](int i) {
      const std::function<void()> poll = [&] { report("searching", 1.0 * i / count_of(sources)); };
      poll();
      Search& search = searches.local();
      search.start(sources[i]);
      settle_all(
          search, lists, [&](Vertex /*head*/, double distance) { return distance <= radius; },
          [](Vertex /*at*/) {}, poll);
      vertices[i] = search.touched();
      std::ranges::sort(vertices[i]);
      distances[i].reserve(vertices[i].size());
      for (const Vertex vertex : vertices[i]) distances[i].push_back(search.distance(vertex));
    });
  });
  std::vector<std::int64_t> offsets{0};
  for (const std::vector<Vertex>& row : vertices) offsets.push_back(offsets.back() + count_of(row));
  return {std::move(offsets), joined(std::move(vertices)), joined(std::move(distances))};
}

std::vector<Vertex> GraphSearch::farthest_points(Vertex count, Vertex start,
                                                 const SearchOptions& options) const {
  const Adjacency& lists = data_->lists;
  if (count < 0 || count > lists.size())
    throw InputError{
        fmt::format("the graph has {} vertices, so a sample cannot have {}", lists.size(), count)};
  if (count == 0) return {};
  require_vertex(start, lists.size());
  const Reporter report{options.progress};
  FallingNumbers gaps{lists.size()};
  Search search{lists.size()};
  std::vector<Vertex> chosen{start};
  const std::function<void()> poll = [&] { report("searching", 1.0 * count_of(chosen) / count); };
  while (count_of(chosen) < count) {
    poll();
    // A search need go only where the new point is the nearest.
    search.start(chosen.back());
    settle_all(
        search, lists, [&](Vertex head, double distance) { return distance < gaps[head]; },
        [&](Vertex at) { gaps.lower(at, search.distance(at)); }, poll);
    gaps.lower(chosen.back(), -1);
    chosen.push_back(gaps.greatest());
  }
  return chosen;
}

}  // namespace spancover
