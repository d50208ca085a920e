// The recipe for graphs and surfaces: the greedy spanner, candidate trees, a check of all pairs,
// hubs for the pairs that fail it, and swaps.
#include "cover/recipes.hpp"
#include "cover/tuning.hpp"
#include "graph/shape.hpp"
#include "hubs/estimate.hpp"
#include "proof/apexes.hpp"
#include "proof/pair_check.hpp"
#include "space/magnify.hpp"

namespace spancover {
namespace {

struct GraphSettings {
  HubSettings hubs;
  double reserve;        ///< See Estimate.
  double checked_width;  ///< See PairCheck.
};

/// Demands are not halved when they are put off: each part would need a search for its length.
GraphSettings settings_for(const Input& input) {
  if (std::holds_alternative<Points>(input)) {
    return {{.tried_sites = tuning::surface_sites,
             .reach = tuning::surface_reach,
             .put_off_share = tuning::put_off_share,
             .grafts = true},
            tuning::surface_reserve,
            tuning::surface_checked_width};
  }
  return {{.tried_sites = tuning::tried_sites,
           .reach = tuning::tried_reach,
           .put_off_share = tuning::put_off_share,
           .grafts = true},
          0,
          tuning::checked_width};
}

/// Whether a graph is far from doubling. It gets a warning unless apexes explain that.
bool check_crowding(const Graph& graph, const WarningCallback& warning) {
  const Graph shrunk = with_hanging_trees_shrunk(graph, find_hanging_vertices(graph));
  const bool is_crowded = is_far_from_doubling(shrunk);
  if (is_crowded && find_apexes(shrunk).empty()) {
    warn(warning,
         "the graph is far from doubling, as an expander or a social network is, so a cover "
         "needs very many trees and much time; raise `stretch` to 3 or more, or search the graph "
         "itself");
  }
  return is_crowded;
}

CompleteCover trees_for_graph(const GraphInstance& instance, GraphSettings settings,
                              bool is_crowded, const Options& options) {
  if (options.method == Method::hierarchy)
    return CoverSteps{instance, settings.hubs, options}.by_hierarchy();
  if (!PairCheck::can_resolve(instance))
    return CoverSteps{instance, settings.hubs, options}.by_hubs();

  const std::vector<Vertex> apexes =
      is_crowded ? find_apexes(instance.contracted.graph) : std::vector<Vertex>{};
  // Its own tree will serve the pairs across an apex, so no hub need flood all that lies behind
  // one.
  for (const Vertex apex : apexes)
    settings.hubs.most_arcs =
        std::min(settings.hubs.most_arcs, count_of(instance.spanner[apex]) - 1);
  const CoverSteps steps{instance, settings.hubs, options};
  std::vector<Forest> candidates;
  if (apexes.empty()) {
    candidates = steps.candidates(std::make_unique<Estimate>(instance, settings.reserve));
  } else {
    const ApexTrees from_apexes{instance, apexes};
    if (const auto partial = from_apexes.cover()) return steps.completed(*partial);
    candidates = from_apexes.trees();
  }
  PairCheck check{instance, settings.checked_width,
                  [&](double share, int trees) { steps.report()("pairs", share, trees); }};
  return steps.completed(std::move(check).run(std::move(candidates),
                                              [&](GrowingCover& cover) { steps.add_hubs(cover); }));
}

}  // namespace

TreeCover cover_graph(Input input, const Options& options, const OnSpanner& on_spanner) {
  const Graph& graph = *graph_of(input);
  const bool is_crowded = check_crowding(graph, options.warn);
  Spanner spanner = build_spanner(input, for_spanner(options, tuning::graph_spanner_share));
  on_spanner();
  std::optional<std::vector<Vertex>> parents = parents_if_own_cover(spanner, options.stretch);
  if (!parents) {
    const int exponent = magnification(graph);
    Graph needed = without_bypassed_edges(graph, spanner, Reporter{options.progress});
    const std::vector<char> is_hanging = find_hanging_vertices(needed);
    const GraphInstance instance{
        magnified(with_hanging_trees_shrunk(spanner, is_hanging), exponent),
        magnified(with_hanging_trees_shrunk(std::move(needed), is_hanging), exponent),
        options.stretch, spanner.stretch};
    CompleteCover cover = trees_for_graph(instance, settings_for(input), is_crowded, options);
    Reporter{options.progress}("checking", 0);
    parents = std::move(cover).rows(spanner).parents();
  }
  return {std::move(input), std::move(spanner), options.stretch, std::move(*parents)};
}

}  // namespace spancover
