#include "proof/pair_check.hpp"

#include <atomic>

#include "core/parallel.hpp"
#include "core/per_thread.hpp"
#include "core/random.hpp"
#include "proof/require.hpp"
#include "proof/source_check.hpp"
#include "proof/spanning.hpp"
#include "proof/tuning.hpp"

namespace spancover {
namespace {

constexpr int bundle_width = SourcesInTree::lanes;

/// A task has this many parts. Up to `serial_size`, they go one by one, and share a centre.
constexpr int part_count = 4;
constexpr int serial_size = bundle_width * part_count * part_count;

/// The largest clusters that lie within a range, in order.
std::vector<int> clusters_within(const ClusterTree& tree, Range range) {
  std::vector<int> clusters;
  for (Vertex first = range.first; first < range.end; first += tree[clusters.back()].size) {
    int cluster = tree.leaves[first];
    while (cluster > 0 && tree[cluster - 1].first == first &&
           first + tree[cluster - 1].size <= range.end)
      --cluster;
    clusters.push_back(cluster);
  }
  return clusters;
}

/// Halves the greatest by some measure, until there are `count`, or only single vertices.
template <class F>
void refine(const ClusterTree& tree, std::vector<int>& clusters, int count, const F& measure) {
  while (count_of(clusters) < count) {
    const auto greatest = std::ranges::max_element(clusters, {}, [&](int cluster) {
      return std::pair{!tree.is_leaf(cluster), std::invoke(measure, tree[cluster])};
    });
    if (tree.is_leaf(*greatest)) return;
    const int right = tree.right(std::exchange(*greatest, ClusterTree::left(*greatest)));
    clusters.insert(greatest + 1, right);
  }
}

/// Clusters, or in the end ranges that fill their bundles.
std::vector<Range> parts_of(const ClusterTree& tree, Range range) {
  std::vector<Range> parts;
  if (range.size() > serial_size) {
    std::vector<int> clusters = clusters_within(tree, range);
    refine(tree, clusters, part_count, &Cluster::size);
    for (const int cluster : clusters) parts.push_back(tree[cluster].vertices());
    return parts;
  }
  const int step = bundle_width * (range.size() > bundle_width * part_count ? part_count : 1);
  for (Vertex first = range.first; first < range.end; first += step)
    parts.push_back({first, std::min(range.end, first + step)});
  return parts;
}

/// The pairs of a source and a later target.
std::int64_t count_rising_pairs(Range sources, Range targets) {
  const auto with_targets_below = [&](std::int64_t end) {
    const std::int64_t inside = std::clamp<std::int64_t>(end - sources.first, 0, sources.size());
    return inside * (inside - 1) / 2 +
           std::max<std::int64_t>(0, end - sources.end) * sources.size();
  };
  return with_targets_below(targets.end) - with_targets_below(targets.first);
}

/// The scale at which no path in the trees reaches `longest`.
double scale_for(const Instance& instance, std::span<const Forest> forests) {
  std::vector<double> heights(forests.size());
  side_by_side(count_of(forests),
               [&](int i) { heights[i] = WholeTree::height(instance, forests[i]); });
  return WholeLengths::longest / (4 * std::ranges::max(heights));
}

/// A whole path of at least this length has lost at most a sixteenth of the slack to rounding.
double trusted_from(const Elimination& graph, WholeLengths lengths, double stretch) {
  const double fine = 32 * stretch / (stretch - 1);
  double short_arcs = 0;
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
    for (const Arc& arc : graph[vertex]) short_arcs += lengths(arc.weight) < fine ? 1 : 0;
  }
  return fine * short_arcs;
}

}  // namespace

bool PairCheck::can_resolve(const GraphInstance& instance) {
  const std::vector<int>& forest = instance.lightest_forest;
  if (forest.empty()) return false;
  double total = 0;
  for (const int edge : forest) total += instance.edges()[edge].weight;
  // Pairs that are lost in the rounding get trees of their own, so they must be few.
  const double light = instance.edges()[forest[std::min(count_of(forest) / 16, 64)]].weight;
  return (instance.stretch - 1) * light > total * tuning::finest_checked_slack;
}

/// One pass over the pending tasks.
class PairCheck::Pass {
 public:
  /// What a task leaves.
  struct Outcome {
    std::vector<Pair> pairs;
    std::vector<Task> parts;
    std::vector<Task> again;
    std::int64_t settled = 0;
  };

  Pass(const PairCheck& check, std::span<const Forest> forests)
      : instance_{check.instance_},
        chunks_{check.chunks_},
        width_share_{check.width_share_},
        report_{check.report_},
        scale_{scale_for(instance_, forests)},
        lengths_{scale_ * instance_.stretch * (1 - margin::certificate(instance_.size()))},
        trusted_{trusted_from(instance_.input_graph, lengths_, instance_.stretch)},
        trees_(forests.size()),
        checks_{[this] { return SourceCheck{instance_.input_graph, lengths_, trees_, chunks_}; }},
        distances_{[this] { return GraphDistances{instance_.input_graph}; }} {
    side_by_side(count_of(forests),
                 [&](int i) { trees_[i] = {instance_, forests[i], scale_, chunks_}; });
    for (const Task& task : check.pending_) source_count_ += task.sources.size();
    kept_per_source_ =
        static_cast<double>(check.kept_per_vertex_) * instance_.size() / source_count_;
  }

  Outcome start(Task task) {
    const ClusterTree& tree = instance_.clusters;
    const int largest = std::ranges::max(clusters_within(tree, task.sources), {},
                                         [&](int cluster) { return tree[cluster].size; });
    checks_.local().centre_on(tree[largest].middle);
    Outcome outcome;
    go_down(std::move(task), outcome);
    outcome.pairs.shrink_to_fit();
    return outcome;
  }

 private:
  void go_down(Task task, Outcome& outcome) {
    report_(static_cast<double>(done_) / source_count_, count_of(trees_));
    const Vertex end = component_of(task.sources.end - 1).vertices().end;
    std::erase_if(task.chunks, [&](int chunk) {
      const bool is_apart = chunks_[chunk].end <= task.sources.first || chunks_[chunk].first >= end;
      outcome.settled += is_apart ? count_rising_pairs(task.sources, chunks_[chunk]) : 0;
      return is_apart;
    });
    if (!task.chunks.empty()) check_far_chunks(task, outcome);
    if (task.chunks.empty()) {
      done_ += task.sources.size();
      return;
    }
    assert(task.sources.size() > bundle_width);
    for (const Range part : parts_of(instance_.clusters, task.sources)) {
      Task own{part, task.chunks, task.reach};
      if (task.sources.size() > serial_size) {
        outcome.parts.push_back(std::move(own));
      } else {
        go_down(std::move(own), outcome);
      }
    }
  }

  [[nodiscard]] const Cluster& component_of(Vertex vertex) const {
    const ClusterTree& tree = instance_.clusters;
    return tree[*(std::ranges::upper_bound(tree.roots, tree.leaves[vertex]) - 1)];
  }

  /// Leaves the near ones in the task. Those are all, if too few would be far to repay a search.
  void check_far_chunks(Task& task, Outcome& outcome) {
    const ClusterTree& tree = instance_.clusters;
    std::vector<int> clusters = clusters_within(tree, task.sources);
    refine(tree, clusters, bundle_width, &Cluster::radius);
    std::vector<Range> sources;
    double width = 0;
    for (const int cluster : clusters) {
      sources.push_back(tree[cluster].vertices());
      width = std::max(width, tree.is_leaf(cluster) ? 0 : 2 * tree[cluster].radius);
    }
    const double near = width / (width_share_ * std::min(instance_.stretch - 1, 1.0));
    const double reach = std::min(task.reach, component_of(task.sources.first).radius);
    if (count_of(sources) > bundle_width || near > tuning::nearer_share * reach) return;
    const Task whole = task;
    std::vector<SourceCheck::Miss> misses =
        checks_.local().run(sources, lengths_(near), task.chunks);
    task.reach = near;
    Task far{whole.sources, {}, whole.reach};
    std::ranges::set_difference(whole.chunks, task.chunks, std::back_inserter(far.chunks));
    if (!list_pairs(misses, task.sources, outcome.pairs))
      return outcome.again.push_back(std::move(far));
    for (const int chunk : far.chunks)
      outcome.settled += count_rising_pairs(task.sources, chunks_[chunk]);
  }

  /// Tries each vertex of the sources by itself. Returns whether the pairs are few enough to keep.
  bool list_pairs(std::vector<SourceCheck::Miss>& misses, Range sources, std::vector<Pair>& pairs) {
    const std::size_t before = pairs.size();
    const double most = kept_per_source_ * sources.size();
    Random random{static_cast<std::uint64_t>(sources.first)};
    SourceCheck& check = checks_.local();
    while (!misses.empty() && static_cast<double>(pairs.size() - before) < most) {
      std::swap(misses.back(), misses[random.below(misses.size())]);
      const auto [source, target, limit] = misses.back();
      misses.pop_back();
      for (Vertex u = source.first; u < std::min(source.end, target); ++u) {
        if (source.size() == 1 || !check.is_served(u, target, limit))
          pairs.push_back({u, target, static_cast<double>(limit)});
      }
    }
    const auto own = std::span{pairs}.subspan(before);
    std::ranges::sort(own, {}, [](const Pair& pair) { return std::pair{pair.u, pair.v}; });
    for (auto& [u, v, length] : own)
      length = length < trusted_ ? distances_.local()(u, v) : length / (scale_ * instance_.stretch);
    return misses.empty();
  }

  const GraphInstance& instance_;
  std::span<const Range> chunks_;
  double width_share_;
  const Report& report_;
  double scale_;          ///< Of the trees.
  WholeLengths lengths_;  ///< Of the graph, with the stretch.
  double trusted_;
  std::vector<WholeTree> trees_;
  PerThread<SourceCheck> checks_;
  PerThread<GraphDistances> distances_;
  double source_count_ = 0;
  double kept_per_source_ = 0;
  std::atomic<std::int64_t> done_{0};
};

PairCheck::PairCheck(const GraphInstance& instance, double width_share, Report report)
    : instance_{instance},
      width_share_{width_share},
      report_{std::move(report)},
      kept_per_vertex_{tuning::most_kept_pairs} {
  const ClusterTree& tree = instance.clusters;
  for (int cluster = 0; cluster < tree.size();) {
    const bool is_chunk = tree[cluster].size <= SourceCheck::chunk_size;
    if (is_chunk) chunks_.push_back(tree[cluster].vertices());
    cluster = is_chunk ? tree.end(cluster) : ClusterTree::left(cluster);
  }
  pending_.push_back({tree[0].vertices(), numbers_below(count_of(chunks_)), infinity});
}

PartialCover PairCheck::run(std::vector<Forest> candidates,
                            const std::function<void(GrowingCover&)>& close) && {
  if (candidates.empty()) candidates.emplace_back();
  side_by_side(count_of(candidates), [&](int i) { make_spanning(instance_, candidates[i]); });
  std::vector<Pair> open = run_pass(candidates);
  while (!pending_.empty()) {
    CertifiedCover sample{PartialCover{instance_, std::move(candidates), std::move(open)}};
    close(sample);
    candidates = std::move(sample).finish().trees_;
    open = run_pass(candidates);
  }
  const std::int64_t size = instance_.size();
  require_for_proof(settled_pairs_ == size * (size - 1) / 2, "all pairs are checked");
  return {instance_, std::move(candidates), std::move(open)};
}

std::vector<Pair> PairCheck::run_pass(std::span<const Forest> trees) {
  Pass pass{*this, trees};
  kept_per_vertex_ *= 2;
  std::vector<std::vector<Pair>> found;
  for (std::vector<Task> tasks = std::exchange(pending_, {}); !tasks.empty();) {
    std::vector<Pass::Outcome> outcomes(tasks.size());
    side_by_side(count_of(tasks), [&](int i) { outcomes[i] = pass.start(std::move(tasks[i])); });
    tasks.clear();
    for (auto& [pairs, parts, again, settled] : outcomes) {
      settled_pairs_ += settled;
      found.push_back(std::move(pairs));
      std::ranges::move(parts, std::back_inserter(tasks));
      std::ranges::move(again, std::back_inserter(pending_));
    }
  }
  return joined(std::move(found));
}

}  // namespace spancover
