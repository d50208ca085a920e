#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <spancover/tree_cover.hpp>

#include "core/options.hpp"
#include "cover/demand_loop.hpp"
#include "cover/tuning.hpp"
#include "graph/rooted_forest.hpp"
#include "spanner/build.hpp"

namespace spancover {
namespace {

/// Demands keep their lengths to one part in two million.
constexpr double least_stretch = 1.00001;

std::vector<Vertex> to_parents(const Instance& instance, const Spanner& spanner,
                               std::vector<Forest> trees) {
  const auto size = static_cast<std::size_t>(spanner.vertex_count);
  const Vertex root = finest_vertex(spanner.edges);
  std::vector<Vertex> parents(size * trees.size());
  tbb::parallel_for(std::size_t{0}, trees.size(), [&](std::size_t i) {
    const Forest edges = instance.core.expand(std::exchange(trees[i], {}));
    std::ranges::copy(root_forest(spanner.vertex_count, spanner.edges, edges, root).parents,
                      &parents[i * size]);
  });
  return parents;
}

template <class Distances>
TreeCover cover_spanner(Input input, Spanner spanner, const Distances& distances,
                        const Options& options) {
  const Reporter report{options.progress};
  std::vector<Vertex> parents(spanner.vertex_count, no_vertex);
  if (!spanner.edges.empty()) {
    report("clusters", 0);
    const Instance instance{spanner, distances, options.stretch};
    std::vector<Forest> trees = cover_demands(instance, options, report);
    report("checking", 0);
    parents = to_parents(instance, spanner, std::move(trees));
  }
  return {std::move(input), std::move(spanner), options.stretch, std::move(parents)};
}

Options for_spanner(Options options, double share) {
  // A looser spanner would be almost a tree itself, and leave the hubs no choice of paths.
  options.stretch = 1 + share * std::min(options.stretch - 1, 2.0);
  return options;
}

}  // namespace

TreeCover build_tree_cover(const Input& input, const Options& options) {
  require_stretch(options.stretch);
  if (options.stretch < least_stretch) {
    throw InputError{fmt::format("a cover needs a stretch of at least {}", least_stretch)};
  }
  return with_threads(options.threads, [&] {
    if (const auto* given = std::get_if<Graph>(&input)) {
      const Graph graph = simplify(*given);
      return cover_spanner(graph,
                           build_spanner(graph, for_spanner(options, tuning::graph_spanner_share)),
                           graph, options);
    }
    const Ruler ruler{input, options.warn, options.progress};
    const bool is_planar =
        ruler.kind() == Ruler::Kind::sphere || (ruler.has_coordinates() && ruler.dimension() <= 2);
    const double share = is_planar ? tuning::planar_spanner_share : tuning::spanner_share;
    Spanner spanner = build_metric_spanner(input, ruler, for_spanner(options, share),
                                           {.haste = tuning::spanner_haste});
    return cover_spanner(input, std::move(spanner), ruler, options);
  });
}

}  // namespace spancover
