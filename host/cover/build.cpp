#include <fmt/format.h>

#include <spancover/tree_cover.hpp>

#include "core/memory.hpp"
#include "core/options.hpp"
#include "core/parallel.hpp"
#include "cover/stages.hpp"
#include "cover/tuning.hpp"
#include "graph/rooted_forest.hpp"
#include "graph/shape.hpp"
#include "space/magnify.hpp"
#include "spanner/build.hpp"

namespace spancover {
namespace {

/// Demands keep their lengths to one part in two million.
constexpr double least_stretch = 1.00001;

Options for_spanner(Options options, double share) {
  // A looser spanner would be almost a tree itself, and leave the hubs no choice of paths.
  options.stretch = 1 + share * std::min(options.stretch - 1, 2.0);
  return options;
}

/// Even flat data has a hundred demands for each point at stretch 1.25, and more at a lower one.
void foresee_memory(const Input& input, const Options& options) {
  const double per_point = 300 + 800 * std::min(30.0, 0.25 / (options.stretch - 1));
  try {
    require_memory(per_point * vertex_count(input),
                   fmt::format("a cover of {} vertices", vertex_count(input)),
                   "thin the input, cover it in parts, or raise `stretch`");
  } catch (const ResourceError&) {
    if (estimate_doubling_dimension(input) > 1.5) throw;  // Curves need far less.
  }
}

class CoverBuilder {
 public:
  /// `on_spanner` is called when the spanner is there, and the trees are to come.
  CoverBuilder(const Options& options, std::function<void()> on_spanner)
      : options_{options}, report_{options.progress}, on_spanner_{std::move(on_spanner)} {}

  TreeCover cover_graph(Input input) && {
    const Graph& graph = *graph_of(input);
    const std::vector<char> is_hanging = find_hanging_vertices(graph);
    const Graph shrunk = with_hanging_trees_shrunk(graph, is_hanging);
    const bool is_crowded = is_far_from_doubling(shrunk);
    if (is_crowded && find_apexes(shrunk).empty()) {
      warn(options_.warn,
           "the graph is far from doubling, as an expander or a social network is, so a cover "
           "needs very many trees and much time; raise `stretch` to 3 or more, or search the graph "
           "itself");
    }
    spanner_ = build_spanner(input, for_spanner(options_, tuning::graph_spanner_share));
    on_spanner_();
    if (!is_its_own_cover()) {
      const int exponent = magnification(graph);
      Instance instance{magnified(with_hanging_trees_shrunk(spanner_, is_hanging), exponent),
                        magnified(shrunk, exponent), options_.stretch, spanner_.stretch};
      instance.is_surface = std::holds_alternative<Points>(input);
      if (is_crowded) instance.apexes = find_apexes(instance.core.graph);
      take_trees(instance, choose_trees(instance, options_, report_));
    }
    return {std::move(input), std::move(spanner_), options_.stretch, std::move(parents_)};
  }

  TreeCover cover_points(const Input& input) && {
    const Ruler ruler{input, options_.warn, options_.progress};
    const bool is_planar =
        ruler.kind() == Ruler::Kind::sphere || (ruler.has_coordinates() && ruler.dimension() <= 2);
    const Options tighter =
        for_spanner(options_, is_planar ? tuning::planar_spanner_share : tuning::spanner_share);
    // Only hubs can ask for an edge, and a table that is no metric may not allow the one they want.
    const bool is_draft =
        options_.method == Method::automatic && ruler.kind() != Ruler::Kind::table;
    spanner_ = build_metric_spanner(
        input, ruler, tighter, is_draft ? device::draft_pace : device::pace_for(options_.effort));
    on_spanner_();
    if (!is_its_own_cover()) {
      const Ruler larger = ruler.magnified();
      Graph weighed = spanner_;
      for (Edge& edge : weighed.edges) edge.weight = larger(edge.u, edge.v);
      Instance instance{weighed, larger, options_.stretch, tighter.stretch};
      weighed = {};
      instance.may_grow = is_draft;
      std::vector<Forest> trees = choose_trees(instance, options_, report_);
      for (const auto& [u, v] : instance.added) spanner_.edges.push_back({u, v, ruler(u, v)});
      take_trees(instance, std::move(trees));
      sort_edges(spanner_.edges);
    }
    // The trees lie in the spanner, so their certificate is also its own.
    spanner_.stretch = std::min(spanner_.stretch, options_.stretch);
    return {input, std::move(spanner_), options_.stretch, std::move(parents_)};
  }

 private:
  /// Takes the spanner for the only tree, if it is a forest with a promise.
  bool is_its_own_cover() {
    const bool has_promise = spanner_.edges.empty() || spanner_.stretch <= options_.stretch;
    if (!has_promise ||
        count_of(spanner_.edges) + component_count(spanner_) != spanner_.vertex_count)
      return false;
    parents_ = root_forest(spanner_.vertex_count, spanner_.edges,
                           numbers_below(count_of(spanner_.edges)), finest_vertex(spanner_.edges))
                   .parents;
    return true;
  }

  void take_trees(const Instance& instance, std::vector<Forest> trees) {
    report_("checking", 0);
    const auto size = static_cast<std::size_t>(spanner_.vertex_count);
    const Vertex root = finest_vertex(spanner_.edges);
    parents_.resize(size * trees.size());
    side_by_side(count_of(trees), [&](int i) {
      // In the order of the spanner's own list, which a cache likes.
      Forest own;
      own.add(instance.core.expand(trees[i].edges()));
      std::ranges::copy(
          root_forest(spanner_.vertex_count, spanner_.edges, own.edges(), root).parents,
          &parents_[i * size]);
    });
  }

  const Options& options_;
  Reporter report_;
  std::function<void()> on_spanner_;
  Spanner spanner_;
  std::vector<Vertex> parents_;
};

TreeCover build_cover(const Input& input, const Options& options,
                      std::function<void()> on_spanner) {
  require_stretch(options.stretch);
  if (options.stretch < least_stretch) {
    throw InputError{fmt::format("a cover needs a stretch of at least {}", least_stretch)};
  }
  return with_threads(options.threads, [&] {
    foresee_memory(input, options);
    CoverBuilder builder{options, std::move(on_spanner)};
    if (const auto* graph = std::get_if<Graph>(&input))
      return std::move(builder).cover_graph(simplify(*graph));
    return graph_of(input) != nullptr ? std::move(builder).cover_graph(input)
                                      : std::move(builder).cover_points(input);
  });
}

}  // namespace

TreeCover build_tree_cover(const Input& input, const Options& options) {
  return build_cover(input, options, [] {});
}

ProfiledCover profile_tree_cover(const Input& input, const Options& options) {
  std::optional<WorkMeter> meter;
  TreeCover cover = build_cover(input, options, [&] { meter.emplace(); });
  const double critical_path = meter->critical_path();
  return {std::move(cover), {meter->work(), critical_path}};
}

}  // namespace spancover
