// Measures results by adding up edges. It uses no cluster, demand, depth or bound of the builders.

#include <optional>
#include <spancover/detail/scheduler.hpp>
#include <spancover/verify.hpp>

#include "core/options.hpp"
#include "core/parallel.hpp"
#include "core/random.hpp"
#include "core/task.hpp"
#include "graph/search.hpp"
#include "space/neighbours.hpp"
#include "verify/walkers.hpp"
#include "verify/weights.hpp"

namespace spancover {
namespace {

constexpr double tolerance = 1 + margin::verdict;
constexpr int near_count = 8;

struct Near {
  Vertex vertex;
  double distance;
};

/// The input's own distances.
class Truth {
 public:
  Truth(const Input& input, const VerifyOptions& options) {
    if (const auto* graph = graph_of(input)) {
      graph_.emplace(simplify(*graph));
      usable_ = numbers_below(graph->vertex_count);
    } else {
      usable_ = ruler_.emplace(input, options.warn, options.progress).usable();
    }
  }

  [[nodiscard]] const std::vector<Vertex>& usable() const { return usable_; }

  /// Infinite where nothing is promised.
  [[nodiscard]] std::vector<double> from(Vertex source) const {
    if (!ruler_) return graph_->from(std::span{&source, 1})[0];
    std::vector<double> distances(ruler_->size(), infinity);
    for (const Vertex vertex : usable_) distances[vertex] = (*ruler_)(source, vertex);
    return distances;
  }

  /// A function that lists the near neighbours of the i-th usable vertex, where that is quick.
  [[nodiscard]] std::function<std::vector<Near>(int)> near_pairs() const {
    if (!ruler_) {
      return [this](Vertex vertex) {
        // An edge is never shorter than the distance, so these bounds are safe.
        std::vector<Near> near;
        for (const Arc& arc : graph_->lists()[vertex]) near.push_back({arc.head, arc.weight});
        return near;
      };
    }
    return [this, index = Neighbours{ruler_->subset(usable_)}](int i) {
      std::vector<Near> near;
      if (!index.has_tree()) return near;
      for (const int j : index.around(i, near_count + 1)) {
        near.push_back({usable_[j], (*ruler_)(usable_[i], usable_[j])});
      }
      return near;
    };
  }

 private:
  std::optional<Ruler> ruler_;
  std::optional<GraphWalker> graph_;
  std::vector<Vertex> usable_;
};

void keep_worse(Verdict& verdict, double stretch, Vertex u, Vertex v) {
  const auto rank = [](double value, Vertex a, Vertex b) { return std::tuple{value, -a, -b}; };
  if (u == no_vertex) return;
  if (verdict.worst_u != no_vertex &&
      rank(stretch, u, v) <= rank(verdict.worst_stretch, verdict.worst_u, verdict.worst_v)) {
    return;
  }
  verdict.worst_stretch = stretch;
  verdict.worst_u = u;
  verdict.worst_v = v;
}

/// What some sources have found.
struct Findings {
  Verdict verdict;
  double total_stretch = 0;
};

void record(Findings& findings, Vertex u, Vertex v, double found, double truth) {
  if (truth == infinity) return;
  Verdict& verdict = findings.verdict;
  ++verdict.pairs;
  const double stretch = stretch_of(found, truth);
  findings.total_stretch += stretch;
  if (stretch >= verdict.worst_stretch)
    keep_worse(verdict, stretch, std::min(u, v), std::max(u, v));
}

std::vector<Vertex> choose_sources(std::vector<Vertex> usable, const VerifyOptions& options) {
  const std::int64_t size = count_of(usable);
  if (size <= options.every_pair_up_to) return usable;
  const auto count =
      static_cast<int>(std::min(size, std::max<std::int64_t>(8, options.sampled_pairs / size)));
  Random random{options.seed};
  for (int i = 0; i < count; ++i) std::swap(usable[i], usable[i + random.below(size - i)]);
  usable.resize(count);
  return usable;
}

std::vector<std::vector<NearPair>> list_near_pairs(const Truth& truth,
                                                   const std::function<void()>& poll) {
  constexpr int run_length = 4096;
  const auto near_pairs = truth.near_pairs();
  std::vector<std::vector<NearPair>> runs(truth.usable().size() / run_length + 1);
  in_runs(count_of(truth.usable()), run_length, [&](int first, int end) {
    poll();
    for (int i = first; i < end; ++i) {
      const Vertex u = truth.usable()[i];
      for (const auto& [v, distance] : near_pairs(i)) {
        if (v != u && distance < infinity) runs[first / run_length].push_back({u, v, distance});
      }
    }
  });
  return runs;
}

template <class Walker>
Verdict measure(const Input& input, const Walker& walker, double stretch,
                const VerifyOptions& options) {
  const Reporter report{options.progress};
  const Truth truth{input, options};
  const std::vector<Vertex> sources = choose_sources(truth.usable(), options);
  const bool is_all = sources.size() == truth.usable().size();
  std::vector<Findings> by_group((sources.size() + source_group - 1) / source_group);
  std::atomic<int> done{0};
  parallel::for_each(count_of(by_group), [&](int number) {
    const int first = number * source_group;
    report("verifying", static_cast<double>(done += source_group) / count_of(sources));
    const auto group =
        std::span{sources}.subspan(first, std::min(source_group, count_of(sources) - first));
    const auto found = walker.from(group);
    Findings own;
    for (int i = 0; i < count_of(group); ++i) {
      const std::vector<double> distances = truth.from(group[i]);
      for (Vertex v = is_all ? group[i] + 1 : 0; v < count_of(distances); ++v) {
        if (v != group[i]) record(own, group[i], v, found[i][v], distances[v]);
      }
    }
    by_group[number] = own;
  });
  Verdict verdict{.tried_every_pair = is_all};
  double total_stretch = 0;
  for (const auto& [part, part_stretch] : by_group) {
    total_stretch += part_stretch;
    verdict.pairs += part.pairs;
    keep_worse(verdict, part.worst_stretch, part.worst_u, part.worst_v);
  }
  if (verdict.pairs > 0) verdict.mean_stretch = total_stretch / static_cast<double>(verdict.pairs);
  if (!is_all) {
    const auto poll = [&] { report("verifying near pairs", 0); };
    NearPairs near{list_near_pairs(truth, poll), stretch, verdict.worst_stretch, poll};
    for (const auto& run : near.runs) verdict.pairs += count_of(run);
    walker.measure(near);
    for (const auto& run : near.runs) {
      for (const auto& [u, v, distance, found] : run)
        keep_worse(verdict, stretch_of(found, distance), std::min(u, v), std::max(u, v));
    }
  }
  verdict.holds = verdict.worst_stretch <= stretch * tolerance;
  return verdict;
}

}  // namespace

Verdict verify(const Input& input, const Graph& spanner, double stretch,
               const VerifyOptions& options) {
  require_stretch(stretch);
  return with_threads(options.threads, [&] {
    return measure(input, GraphWalker{weigh_by_input(input, spanner)}, stretch, options);
  });
}

Verdict verify(const TreeCover& cover, const VerifyOptions& options) {
  return with_threads(options.threads, [&] {
    require_consistent(cover.input(), cover.spanner());
    return measure(cover.input(), CoverWalker{cover}, cover.stretch(), options);
  });
}

}  // namespace spancover
