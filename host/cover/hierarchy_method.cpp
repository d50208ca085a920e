// Trees by the paper's PathPreservingTree. The full family would try every hierarchy with every
// pair. This makes only the hierarchy that suits the longest open demand, and gives each cluster
// the longest open demand inside it as its pair. One such tree works at all scales, so all demands
// are open from the start.
#include "cover/hierarchy_method.hpp"

#include <cmath>

#include "core/random.hpp"
#include "cover/tuning.hpp"
#include "hierarchy/preserver.hpp"
#include "hubs/limits.hpp"

namespace spancover {
namespace {

using hierarchy::ClusterView;
using hierarchy::VertexPair;

/// Makes one tree for the open demands.
class HierarchyPlanner {
 public:
  explicit HierarchyPlanner(const Instance& instance)
      : instance_{instance},
        simple_{instance.contracted.simple_graph()},
        network_{simple_.first},
        search_{instance.size()} {}

  /// Takes the demands for the next tree, and returns the place of its target among them.
  int aim(std::span<const Demand> open, Random& random) {
    open_ = open;
    by_middle_.assign(instance_.size(), {});
    for (int i = 0; i < count_of(open); ++i) by_middle_[ends(open[i]).first].push_back(i);
    std::vector<std::pair<double, int>> ranked;
    for (std::vector<int>& own : by_middle_) {
      std::ranges::stable_sort(own, std::greater{}, [&](int i) { return open[i].code; });
      if (!own.empty())
        ranked.emplace_back(-open[own[0]].length() * (1 + random.unit() / 2), own[0]);
    }
    std::ranges::sort(ranked);
    ranked.resize(std::min(count_of(ranked), tuning::offered_portals));
    longest_.clear();
    for (const auto& [key, i] : ranked) longest_.push_back(open[i]);
    return ranked[0].second;
  }

  /// A tree that `takes_no_chances` holds a shortest path between the target's middles.
  Forest plan(bool takes_no_chances, Random& random) {
    const Demand& target = longest_[0];
    // One level above single vertices keeps the target's shortest path whole.
    const hierarchy::Scales scales =
        takes_no_chances ? hierarchy::Scales{2 * network_.diameter_bound(), 2} : scales_for(target);
    const hierarchy::HierarchicalPartition partition{
        network_, complete_subnets(network_, scales, order_portals(scales, random))};
    const auto choose = [&](const ClusterView& cluster) -> std::optional<VertexPair> {
      if (takes_no_chances && std::ranges::count(cluster.members, ends(target).first) > 0)
        return ends(target);
      return longest_inside(cluster);
    };
    Forest tree;
    for (const Edge& edge : span_components(network_, partition, partition.top_level(), 1, choose))
      tree.add(simple_.second[find_edge(simple_.first.edges, edge.u, edge.v)]);
    return tree;
  }

 private:
  [[nodiscard]] VertexPair ends(const Demand& demand) const {
    return {instance_.clusters[demand.owner].middle, instance_.clusters[demand.partner].middle};
  }

  /// Scales of which one spaces its portals to suit the demand.
  [[nodiscard]] hierarchy::Scales scales_for(const Demand& demand) const {
    hierarchy::Scales scales{3 * tuning::portal_spacing * demand.length(),
                             tuning::hierarchy_growth};
    do {
      scales.unit /= scales.growth;
    } while (scales.unit > 3 * network_.unit());
    return scales;
  }

  /// The order in which vertices become portals: first the middles of long open demands' paths.
  hierarchy::NetHierarchy order_portals(const hierarchy::Scales& scales, Random& random) {
    hierarchy::NetHierarchy candidates(1);
    for (const Demand& demand : longest_) {
      const auto [from, to] = ends(demand);
      search_.start(from);
      const double length = search_.reach(network_.lists(), to);
      candidates[0].push_back(std::ranges::min(search_.path_from(to), {}, [&](Vertex vertex) {
        return std::abs(search_.distance(vertex) - length / 2);
      }));
    }
    std::vector<Vertex> rest = numbers_below(instance_.size());
    for (int i = 1; i < count_of(rest); ++i) std::swap(rest[i], rest[random.below(i + 1)]);
    candidates[0].insert(candidates[0].end(), rest.begin(), rest.end());
    do {
      candidates.emplace_back();
    } while (scales.at(count_of(candidates) - 1) / 3 < network_.diameter_bound());
    return candidates;
  }

  [[nodiscard]] std::optional<VertexPair> longest_inside(const ClusterView& cluster) const {
    const std::vector<int>& cluster_of = cluster.hierarchy->level(cluster.level).cluster_of;
    const std::vector<int>& subcluster_of = cluster.subclusters().cluster_of;
    std::optional<VertexPair> best;
    LengthCode longest = 0;
    for (const Vertex member : cluster.members) {
      for (const int i : by_middle_[member]) {
        if (open_[i].code <= longest) break;
        const Vertex other = ends(open_[i]).second;
        if (cluster_of[other] != cluster_of[member] ||
            subcluster_of[other] == subcluster_of[member]) {
          continue;
        }
        best = {member, other};
        longest = open_[i].code;
      }
    }
    return best;
  }

  const Instance& instance_;
  std::pair<Graph, std::vector<int>> simple_;
  hierarchy::Network network_;
  Search search_;
  std::span<const Demand> open_;
  std::vector<std::vector<int>> by_middle_;  ///< Of their owners; longest first.
  std::vector<Demand> longest_;              ///< With some jitter. The first is the target.
};

/// The trees so far serve most parts of the demands that they fail as a whole.
void split_all(CertifiedCover& cover, const Options& options, const Poll& poll) {
  const std::span<const Demand> open = cover.open();
  const int splits = count_of(open) > cover.instance().size() ? 2 : 3;
  const auto is_pair = [&](const Demand& one) { return is_single(cover.instance().clusters, one); };
  if (count_of(open) > options.max_demands >> splits || std::ranges::all_of(open, is_pair)) return;
  cover.split(splits, options.max_demands, poll);
  cover.audit(poll);
}

}  // namespace

CompleteCover hierarchy_trees(const Instance& instance, const Options& options,
                              const Reporter& report) {
  CertifiedCover cover{instance};
  HierarchyPlanner planner{instance};
  double share_done = 0;
  const auto poll = [&] { report("trees", share_done, count_of(cover.trees())); };
  cover.unfold(options.max_demands, poll);
  const double at_start = std::log(2.0 + count_of(cover.open()));
  bool is_stuck = false;
  for (std::uint64_t attempt = 1; !cover.open().empty(); ++attempt) {
    // Each tree closes about the same share of the demands.
    share_done = std::max(share_done, 1 - std::log(count_of(cover.open())) / at_start);
    poll();
    require_tree_count(count_of(cover.trees()) + 1, options);
    Random random{options.seed, attempt};
    const int target = planner.aim(cover.open(), random);
    const auto offered = cover.offer(planner.plan(is_stuck, random), target, options.max_demands);
    if (is_stuck && offered.fails_single_target) refuse_as_no_metric();
    is_stuck = !offered.is_kept;
    // The certificate is blunt on these trees. Unless demands are split early, tree after tree is
    // built for long ones whose pairs are all served already.
    if (attempt % tuning::trees_per_refinement == 0) split_all(cover, options, poll);
  }
  return std::move(cover).finish();
}

}  // namespace spancover
