#include "demands/pair_check.hpp"

#include <tbb/enumerable_thread_specific.h>

#include <atomic>

#include "core/parallel.hpp"
#include "core/random.hpp"
#include "demands/source_check.hpp"
#include "demands/tuning.hpp"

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

bool PairCheck::can_resolve(const Instance& instance) {
  const std::vector<int>& forest = instance.lightest_forest;
  if (instance.ruler || forest.empty()) return false;
  double total = 0;
  for (const int edge : forest) total += instance.edges()[edge].weight;
  // Pairs that are lost in the rounding get trees of their own, so they must be few.
  const double light = instance.edges()[forest[std::min(count_of(forest) / 16, 64)]].weight;
  return (instance.stretch - 1) * light > total * tuning::finest_checked_slack;
}

/// One pass over the pending tasks.
class PairCheck::Run {
 public:
  /// What a task leaves.
  struct Outcome {
    std::vector<Edge> pairs;
    std::vector<Task> parts;
    std::vector<Task> again;
  };

  Run(const PairCheck& check, std::span<const Forest> forests,
      const std::function<void(double)>& report)
      : instance_{check.instance_},
        blocks_{check.blocks_},
        report_{report},
        scale_{scale_for(instance_, forests)},
        lengths_{scale_ * instance_.stretch * (1 - margin::certificate(instance_.size()))},
        trusted_{trusted_from(instance_.input_graph, lengths_, instance_.stretch)},
        trees_(forests.size()),
        checks_{[this] { return SourceCheck{instance_.input_graph, lengths_, trees_, blocks_}; }},
        distances_{std::cref(instance_.input_graph)} {
    side_by_side(count_of(forests),
                 [&](int i) { trees_[i] = {instance_, forests[i], scale_, blocks_}; });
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
    report_(static_cast<double>(done_) / source_count_);
    const Vertex end = component_of(task.sources.end - 1).vertices().end;
    std::erase_if(task.blocks, [&](int block) {
      return blocks_[block].end <= task.sources.first || blocks_[block].first >= end;
    });
    if (!task.blocks.empty()) check_far_blocks(task, outcome);
    if (task.blocks.empty()) {
      done_ += task.sources.size();
      return;
    }
    assert(task.sources.size() > bundle_width);
    for (const Range part : parts_of(instance_.clusters, task.sources)) {
      Task own{part, task.blocks, task.reach};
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
  void check_far_blocks(Task& task, Outcome& outcome) {
    const ClusterTree& tree = instance_.clusters;
    std::vector<int> clusters = clusters_within(tree, task.sources);
    refine(tree, clusters, bundle_width, &Cluster::radius);
    std::vector<Range> sources;
    double width = 0;
    for (const int cluster : clusters) {
      sources.push_back(tree[cluster].vertices());
      width = std::max(width, tree.is_leaf(cluster) ? 0 : 2 * tree[cluster].radius);
    }
    const double share =
        instance_.is_surface ? tuning::surface_checked_width : tuning::checked_width;
    const double near = width / (share * std::min(instance_.stretch - 1, 1.0));
    const double reach = std::min(task.reach, component_of(task.sources.first).radius);
    if (count_of(sources) > bundle_width || near > tuning::nearer_share * reach) return;
    const Task whole = task;
    std::vector<SourceCheck::Miss> misses =
        checks_.local().run(sources, lengths_(near), task.blocks);
    task.reach = near;
    if (list_pairs(misses, task.sources, outcome.pairs)) return;
    Task& again = outcome.again.emplace_back(Task{whole.sources, {}, whole.reach});
    std::ranges::set_difference(whole.blocks, task.blocks, std::back_inserter(again.blocks));
  }

  /// Tries each vertex of the sources by itself. Returns whether the pairs are few enough to keep.
  bool list_pairs(std::vector<SourceCheck::Miss>& misses, Range sources, std::vector<Edge>& pairs) {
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
    std::ranges::sort(own, {}, [](const Edge& pair) { return std::pair{pair.u, pair.v}; });
    for (auto& [u, v, length] : own)
      length = length < trusted_ ? distances_.local()(u, v) : length / (scale_ * instance_.stretch);
    return misses.empty();
  }

  const Instance& instance_;
  std::span<const Range> blocks_;
  const std::function<void(double)>& report_;
  double scale_;          ///< Of the trees.
  WholeLengths lengths_;  ///< Of the graph, with the stretch.
  double trusted_;
  std::vector<WholeTree> trees_;
  tbb::enumerable_thread_specific<SourceCheck> checks_;
  tbb::enumerable_thread_specific<GraphDistances> distances_;
  double source_count_ = 0;
  double kept_per_source_ = 0;
  std::atomic<std::int64_t> done_{0};
};

PairCheck::PairCheck(const Instance& instance)
    : instance_{instance}, kept_per_vertex_{tuning::most_kept_pairs} {
  const ClusterTree& tree = instance.clusters;
  for (int cluster = 0; cluster < tree.size();) {
    const bool is_block = tree[cluster].size <= SourceCheck::block_size;
    if (is_block) blocks_.push_back(tree[cluster].vertices());
    cluster = is_block ? tree.end(cluster) : ClusterTree::left(cluster);
  }
  pending_.push_back({tree[0].vertices(), numbers_below(count_of(blocks_)), infinity});
}

std::vector<Edge> PairCheck::run(std::span<const Forest> forests,
                                 const std::function<void(double)>& report) {
  if (is_complete()) return {};
  Run pass{*this, forests, report};
  kept_per_vertex_ *= 2;
  std::vector<std::vector<Edge>> found;
  for (std::vector<Task> tasks = std::exchange(pending_, {}); !tasks.empty();) {
    std::vector<Run::Outcome> outcomes(tasks.size());
    side_by_side(count_of(tasks), [&](int i) { outcomes[i] = pass.start(std::move(tasks[i])); });
    tasks.clear();
    for (auto& [pairs, parts, again] : outcomes) {
      found.push_back(std::move(pairs));
      std::ranges::move(parts, std::back_inserter(tasks));
      std::ranges::move(again, std::back_inserter(pending_));
    }
  }
  return joined(std::move(found));
}

}  // namespace spancover
