// The stages of a cover: hubs for all demands, in a graph a check of all pairs, and then swaps that
// make the last trees needless.
#include "cover/stages.hpp"

#include <cmath>

#include "core/memory.hpp"
#include "cover/hierarchy_method.hpp"
#include "cover/tuning.hpp"
#include "demands/apexes.hpp"
#include "demands/certificate.hpp"
#include "demands/estimate.hpp"
#include "demands/frontier.hpp"
#include "demands/pair_check.hpp"
#include "hubs/scale_by_scale.hpp"
#include "repair/repair.hpp"

namespace spancover {
namespace {

/// Trees that serve every pair. The first `solid` of them serve all but the `doubtful` pairs, which
/// have their distances as weights.
struct Trees {
  std::vector<Forest> all;
  int solid = 0;
  std::vector<Edge> doubtful;
};

class Stages {
 public:
  Stages(Instance& instance, const Options& options, const Reporter& report)
      : instance_{instance}, options_{options}, report_{report} {}

  std::vector<Forest> run() {
    Trees made = serve_all_pairs();
    release_free_memory();
    return swap_away_trees(std::move(made));
  }

 private:
  Trees serve_all_pairs() {
    if (!PairCheck::can_resolve(instance_)) return certify();
    return instance_.apexes.empty() ? complete(estimate()) : serve_from_apexes();
  }

  Trees certify() {
    Trees made;
    const auto duties = add_hub_trees(instance_, Certificate{instance_},
                                      all_pairs(instance_.clusters), options_, report_, made.all);
    const int spare = count_spare(count_of(made.all), duties);
    made.solid = count_of(made.all) - spare;
    for (const std::vector<Demand>& own : std::span{duties}.last(spare))
      add_pairs(own, made.doubtful);
    return made;
  }

  /// Trees that should serve nearly all pairs of a graph.
  std::vector<Forest> estimate() {
    std::vector<Forest> trees;
    const auto duties = add_hub_trees(instance_, Estimate{instance_}, all_pairs(instance_.clusters),
                                      options_, report_, trees);
    trees.resize(trees.size() - count_spare(count_of(trees), duties));
    return trees;
  }

  Trees serve_from_apexes() {
    const ApexTrees apexes{instance_};
    std::vector<Forest> trees = apexes.trees();
    for (Forest& tree : trees) join_pieces(instance_, tree);
    std::optional<std::vector<Edge>> doubtful = apexes.doubtful_pairs();
    if (!doubtful) return complete(std::move(trees));
    const int solid = count_of(trees);
    serve(*doubtful, trees);
    return {std::move(trees), solid, std::move(*doubtful)};
  }

  /// Checks all pairs of a graph, and adds trees for those that fail.
  Trees complete(std::vector<Forest> trees) {
    Trees made{std::move(trees), 0, {}};
    for (PairCheck check{instance_}; !check.is_complete();) {
      made.solid = count_of(made.all);
      made.doubtful =
          check.run(made.all, [&](double share) { report_("pairs", share, made.solid); });
      serve(made.doubtful, made.all);
    }
    return made;
  }

  /// The last trees each serve few pairs, which swaps can serve in the others.
  std::vector<Forest> swap_away_trees(Trees made) {
    const double budget = swap_budget(count_of(made.all));
    if (budget <= 0 || made.all.size() < 2) return std::move(made.all);
    const auto poll = [&](std::int64_t steps, int trees) {
      report_("swaps", static_cast<double>(steps) / budget, trees);
    };
    Repair repair{instance_, std::span{made.all}.first(made.solid), Random{options_.seed}, poll};
    repair.drop_served(made.doubtful);
    while (count_of(made.doubtful) > swappable_pairs() && repair.size() < count_of(made.all)) {
      repair.add_tree(made.all[repair.size()]);
      repair.drop_served(made.doubtful, repair.size() - 1);
    }
    repair.watch(made.doubtful);
    if (options_.effort == Effort::high) {
      repair.shed_trees(static_cast<std::int64_t>(budget));
    } else {
      repair.close_pairs(0, static_cast<std::int64_t>(budget));
    }

    std::vector<Forest> fewer = repair.trees();
    serve(repair.open_pairs(), fewer);
    return std::move(fewer.size() < made.all.size() ? fewer : made.all);
  }

  /// The steps that are left once the trees are ready for swaps; none if that would take most.
  [[nodiscard]] double swap_budget(int trees) const {
    const double all = options_.effort == Effort::high
                           ? tuning::diligent_swap_steps * std::sqrt(instance_.size())
                           : tuning::swap_steps;
    const double left = all - tuning::steps_to_edit * instance_.size() * trees;
    return left > all / 2 ? left : 0;
  }

  /// How many open pairs swaps can take on at once.
  [[nodiscard]] double swappable_pairs() const {
    const double steps = tuning::steps_to_swap * std::sqrt(instance_.size()) +
                         static_cast<double>(LossCheck::search_steps(instance_)) / 4;
    return std::min(2.0 * instance_.size(), tuning::swap_steps / steps);
  }

  /// How many of the last trees swaps should try to do without.
  [[nodiscard]] int count_spare(int trees, std::span<const std::vector<Demand>> duties) const {
    if (swap_budget(trees) <= 0) return 0;
    const int most = std::min(count_of(duties), static_cast<int>(tuning::spare_share * trees));
    int spare = 0;
    for (std::int64_t pairs = 0; spare < most; ++spare) {
      pairs += count_pairs(instance_.clusters, duties[duties.size() - 1 - spare]);
      if (pairs > tuning::most_doubtful_pairs) break;
    }
    return spare;
  }

  void add_pairs(std::span<const Demand> demands, std::vector<Edge>& pairs) const {
    const ClusterTree& tree = instance_.clusters;
    ClusterDistances distances{instance_};
    for (const Demand& demand : demands) {
      for (Vertex u = tree[demand.owner].first; tree[demand.owner].holds(u); ++u) {
        for (Vertex v = tree[demand.partner].first; tree[demand.partner].holds(v); ++v)
          pairs.push_back({u, v, distances.between_middles(tree.leaves[u], tree.leaves[v])});
      }
    }
  }

  /// Appends trees for single pairs, which have their distances as weights.
  void serve(std::span<const Edge> pairs, std::vector<Forest>& trees) {
    add_hub_trees(instance_, Certificate{instance_}, single_demands(instance_.clusters, pairs),
                  options_, report_, trees);
  }

  Instance& instance_;
  const Options& options_;
  const Reporter& report_;
};

}  // namespace

std::vector<Forest> choose_trees(Instance& instance, const Options& options,
                                 const Reporter& report) {
  report("demands", 0);
  std::vector<Forest> trees = options.method == Method::hierarchy
                                  ? hierarchy_trees(instance, options, report)
                                  : Stages{instance, options, report}.run();
  if (trees.empty()) trees.emplace_back().add(instance.lightest_forest);
  return trees;
}

}  // namespace spancover
