#include "demands/pair_check.hpp"

#include <tbb/enumerable_thread_specific.h>

#include <atomic>
#include <spancover/detail/vectorised.hpp>

#include "core/parallel.hpp"
#include "core/random.hpp"
#include "demands/tuning.hpp"
#include "demands/whole_tree.hpp"

namespace spancover {
namespace {

using Row = SourcesInTree::Row;
constexpr int lanes = SourcesInTree::lanes;
constexpr std::int32_t longest = WholeLengths::longest;

/// The most vertices in a block of targets, and in a task.
constexpr int block_size = 32;
constexpr int most_per_centre = 512;

/// The largest clusters of at most this size, in order.
std::vector<int> clusters_up_to(const ClusterTree& tree, int size) {
  std::vector<int> clusters;
  for (int cluster = 0; cluster < tree.size();) {
    const bool is_small = tree[cluster].size <= size;
    if (is_small) clusters.push_back(cluster);
    cluster = is_small ? tree.end(cluster) : ClusterTree::left(cluster);
  }
  return clusters;
}

/// One thread's scratch.
class SourceCheck {
 public:
  SourceCheck(const Elimination& graph, WholeLengths lengths, std::span<const WholeTree> trees,
              std::span<const Range> blocks)
      : bundle_{graph, lengths}, trees_{trees}, blocks_{blocks} {}

  void centre_on(Vertex centre) {
    bundle_.centre_on(centre);
    order_ = numbers_below(count_of(trees_));
  }

  /// With the longest whole path that each pair allows in place of its weight.
  std::vector<Edge> unserved(const PairCheck::Sources& sources) {
    sources_ = sources.vertices;
    std::vector<Vertex> vertices(sources_.size());
    std::iota(vertices.begin(), vertices.end(), sources_.first);
    bundle_.start(vertices);
    views_.clear();
    for (const WholeTree& tree : trees_) views_.emplace_back(tree, sources_);
    std::vector<Edge> pairs;
    const auto first = std::ranges::upper_bound(blocks_, sources_.first, {}, &Range::end);
    detail::vectorised([&] {
      for (auto block = first; block != blocks_.end() && block->first < sources.end; ++block)
        check_block(static_cast<int>(block - blocks_.begin()), pairs);
    });
    return pairs;
  }

 private:
  void check_block(int block, std::vector<Edge>& pairs) {
    const Range targets = blocks_[block];
    for (int i = 0; i < targets.size(); ++i) {
      limits_[i] = bundle_[targets.first + i];
      const int earlier = std::clamp(targets.first + i - sources_.first, 0, sources_.size());
      if (earlier < lanes) std::fill(limits_[i].begin() + earlier, limits_[i].end(), longest);
    }
    for (left_ = ~std::uint32_t{0} >> (block_size - targets.size()); left_ != 0;) {
      const int i = std::countr_zero(left_);
      if (strike_target(block, i)) continue;
      left_ &= left_ - 1;
      for (int lane = 0; lane < lanes; ++lane) {
        if (const double limit = limits_[i][lane]; limit < longest)
          pairs.push_back({sources_.first + lane, targets.first + i, limit});
      }
    }
  }

  /// Tries first the trees that served the last targets. Returns whether all sources are served.
  /// Far away, a tree that serves one target mostly serves its block, with no search for ancestors.
  bool strike_target(int block, int own) {
    const Vertex first = blocks_[block].first;
    for (auto number = order_.begin(); number != order_.end(); ++number) {
      const WholeTree& tree = trees_[*number];
      const SourcesInTree& view = views_[*number];
      const SourcesInTree::Meeting meeting = view.meet(first + own);
      if (strike(own, view.leads(meeting, longest), tree.depth(first + own))) {
        const Row leads = view.leads(meeting, tree.top_of_block(block));
        for (std::uint32_t rest = left_; rest != 0; rest &= rest - 1)
          strike(std::countr_zero(rest), leads, tree.depth(first + std::countr_zero(rest)));
        std::rotate(order_.begin(), number, number + 1);
      }
      if ((left_ >> own & 1U) == 0) return true;
    }
    return false;
  }

  /// Raises to `longest` the limits that a tree keeps. Returns whether there were any.
  bool strike(int target, const Row& leads, std::int32_t depth) {
    Row& limits = limits_[target];
    std::int32_t raised = 0;
    std::int32_t open = 0;
#pragma GCC unroll 1
    for (int lane = 0; lane < lanes; ++lane) {
      const std::int32_t after = leads[lane] + depth > limits[lane] ? limits[lane] : longest;
      raised |= after ^ limits[lane];
      open |= after ^ longest;
      limits[lane] = after;
    }
    left_ &= ~(std::uint32_t{open == 0} << target);
    return raised != 0;
  }

  Bundle<WholeLengths> bundle_;
  std::span<const WholeTree> trees_;
  std::span<const Range> blocks_;
  std::vector<SourcesInTree> views_;
  std::vector<int> order_;
  Range sources_;
  std::uint32_t left_ = 0;  ///< A bit for each target of the block in hand that is not done.
  std::array<Row, block_size> limits_{};  ///< By target and source; `longest` once it is served.
};

/// The scale at which no path in the trees reaches `longest`.
double scale_for(const Instance& instance, std::span<const Forest> forests) {
  std::vector<double> heights(forests.size());
  side_by_side(count_of(forests),
               [&](int i) { heights[i] = WholeTree::height(instance, forests[i]); });
  return longest / (4 * std::ranges::max(heights));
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

PairCheck::PairCheck(const Instance& instance)
    : instance_{instance}, kept_per_vertex_{tuning::most_kept_pairs} {
  const ClusterTree& tree = instance.clusters;
  for (const int cluster : clusters_up_to(tree, block_size))
    blocks_.push_back(tree[cluster].vertices());
  // Small components share a bundle. To a source, the others are out of reach and so served.
  auto root = tree.roots.begin();
  for (const int cluster : clusters_up_to(tree, most_per_centre)) {
    Task& task = pending_.emplace_back(Task{tree[cluster].middle, {}});
    const Range all = tree[cluster].vertices();
    for (Vertex first = all.first; first < all.end; first += lanes) {
      const Range own{first, std::min(all.end, first + lanes)};
      while (!tree[*root].holds(own.end - 1)) ++root;
      task.sources.push_back({own, tree[*root].vertices().end});
    }
  }
}

std::vector<Edge> PairCheck::run(std::span<const Forest> forests,
                                 const std::function<void(double)>& report) {
  if (is_complete()) return {};
  const double tree_scale = scale_for(instance_, forests);
  std::vector<WholeTree> trees(forests.size());
  side_by_side(count_of(forests),
               [&](int i) { trees[i] = {instance_, forests[i], tree_scale, blocks_}; });
  const double scale = tree_scale * instance_.stretch;
  const WholeLengths lengths{scale * (1 - margin::certificate(instance_.size()))};
  const double trusted = trusted_from(instance_.input_graph, lengths, instance_.stretch);
  std::int64_t bundles = 0;
  for (const Task& task : pending_) bundles += count_of(task.sources);
  const auto most = static_cast<std::size_t>(kept_per_vertex_ * instance_.size() / bundles);
  kept_per_vertex_ *= 2;

  tbb::enumerable_thread_specific<SourceCheck> checks{
      [&] { return SourceCheck{instance_.input_graph, lengths, trees, blocks_}; }};
  tbb::enumerable_thread_specific<GraphDistances> distances{std::cref(instance_.input_graph)};
  std::vector<std::vector<Edge>> found(pending_.size());
  std::atomic<std::int64_t> done{0};
  side_by_side(count_of(pending_), [&](int i) {
    checks.local().centre_on(pending_[i].centre);
    Random random{static_cast<std::uint64_t>(i)};
    for (const Sources& sources : std::exchange(pending_[i].sources, {})) {
      report(static_cast<double>(done++) / static_cast<double>(bundles));
      std::vector<Edge> pairs = checks.local().unserved(sources);
      if (pairs.size() > most) pending_[i].sources.push_back(sources);
      for (; pairs.size() > most; pairs.pop_back())
        pairs[random.below(pairs.size())] = pairs.back();
      std::ranges::stable_sort(pairs, {}, &Edge::u);
      for (const auto& [u, v, length] : pairs)
        found[i].push_back({u, v, length < trusted ? distances.local()(u, v) : length / scale});
    }
    found[i].shrink_to_fit();
  });
  std::erase_if(pending_, [](const Task& task) { return task.sources.empty(); });
  return joined(std::move(found));
}

}  // namespace spancover
