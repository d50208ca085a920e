// Trees by the paper's PathPreservingTree. The full family would try every hierarchy with every
// pair. This makes only the hierarchy that suits the longest open demand, and gives each cluster
// the longest open demand inside it as its pair.
#include <cmath>

#include "cover/methods.hpp"
#include "cover/tuning.hpp"
#include "hierarchy/preserver.hpp"

namespace spancover {
namespace {

using hierarchy::ClusterView;
using hierarchy::VertexPair;

class HierarchyMethod : public TreeMethod {
 public:
  HierarchyMethod(const Instance& instance, const Demands& demands)
      : instance_{instance},
        demands_{demands},
        simple_{instance.core.simple_graph()},
        network_{simple_.first},
        search_{instance.size()} {}

  Proposal propose(Random random, bool is_stuck) override {
    rank_owners(random);
    const int target = owners_.front();
    const Demand& demand = demands_.of(target)[0];
    // One level above single vertices keeps the target's shortest path whole.
    const hierarchy::Scales scales =
        is_stuck ? hierarchy::Scales{2 * network_.diameter_bound(), 2} : scales_for(demand);
    const hierarchy::HierarchicalPartition partition{
        network_, complete_subnets(network_, scales, order_portals(scales, random))};

    owners_at_.assign(instance_.size(), {});
    for (const int owner : owners_) owners_at_[instance_.clusters[owner].centre].push_back(owner);
    const auto choose = [&](const ClusterView& cluster) -> std::optional<VertexPair> {
      if (is_stuck && std::ranges::count(cluster.members, ends(target, demand).first) > 0) {
        return ends(target, demand);
      }
      return longest_inside(cluster);
    };
    Proposal result{{}, std::vector<Vertex>(instance_.size(), no_vertex), {}, {}};
    // The certificate is blunt on these trees. Unless demands are split early, tree after tree is
    // built for long ones whose pairs are all served already.
    result.are_most_too_coarse = ++proposals_ % tuning::trees_per_refinement == 0;
    for (const Edge& edge :
         span_components(network_, partition, partition.top_level(), 1, choose)) {
      result.edges.add(simple_.second[find_edge(simple_.first.edges, edge.u, edge.v)]);
    }
    const hierarchy::Partition& regions = partition.level(level_of(demand, scales));
    for (Vertex v = 0; v < instance_.size(); ++v)
      result.hubs[v] = regions.portals[regions.cluster_of[v]];
    result.too_coarse.emplace_back(target, demand.partner);
    return result;
  }

 private:
  [[nodiscard]] VertexPair ends(int owner, const Demand& demand) const {
    return {instance_.clusters[owner].centre, instance_.clusters[demand.partner].centre};
  }

  /// By their longest demands, with some jitter.
  void rank_owners(Random& random) {
    std::vector<std::pair<double, int>> ranked;
    for (const int owner : demands_.owners()) {
      ranked.emplace_back(-demands_.of(owner)[0].length() * (1 + random.unit() / 2), owner);
    }
    std::ranges::sort(ranked);
    owners_.clear();
    for (const auto& [key, owner] : ranked) owners_.push_back(owner);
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

  static int level_of(const Demand& demand, const hierarchy::Scales& scales) {
    int level = 1;
    while (scales.at(level) / 3 < 0.99 * tuning::portal_spacing * demand.length()) ++level;
    return level;
  }

  /// The order in which vertices become portals: first the middles of long open demands' paths.
  hierarchy::NetHierarchy order_portals(const hierarchy::Scales& scales, Random& random) {
    hierarchy::NetHierarchy candidates(1);
    for (int i = 0; i < std::min(count_of(owners_), tuning::offered_portals); ++i) {
      const auto [from, to] = ends(owners_[i], demands_.of(owners_[i])[0]);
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
      for (const int owner : owners_at_[member]) {
        for (const Demand& demand : demands_.of(owner)) {
          if (demand.code <= longest) break;
          const Vertex other = ends(owner, demand).second;
          if (cluster_of[other] != cluster_of[member] ||
              subcluster_of[other] == subcluster_of[member]) {
            continue;
          }
          best = {member, other};
          longest = demand.code;
        }
      }
    }
    return best;
  }

  const Instance& instance_;
  const Demands& demands_;
  std::pair<Graph, std::vector<int>> simple_;
  hierarchy::Network network_;
  Search search_;
  int proposals_ = 0;
  std::vector<int> owners_;
  std::vector<std::vector<int>> owners_at_;  ///< By their centres.
};

}  // namespace

std::unique_ptr<TreeMethod> make_hierarchy_method(const Instance& instance,
                                                  const Demands& demands) {
  return std::make_unique<HierarchyMethod>(instance, demands);
}

}  // namespace spancover
