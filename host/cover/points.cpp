// The recipe for points, and for any other metric whose distances are at hand: a draft spanner,
// hubs under the certificate, and swaps.
#include "core/memory.hpp"
#include "core/parallel.hpp"
#include "cover/recipes.hpp"
#include "cover/tuning.hpp"
#include "spanner/build.hpp"

namespace spancover {
namespace {

bool is_planar(const Ruler& ruler) {
  return ruler.kind() == Ruler::Kind::sphere || (ruler.has_coordinates() && ruler.dimension() <= 2);
}

/// Gives the spanner an edge for each pair, unless one of the others nearly serves it.
void add_missing_edges(PointInstance& instance, std::span<const std::pair<Vertex, Vertex>> pairs) {
  constexpr std::size_t compared = 64;
  const Ruler& distance = instance.ruler();
  const double stretch = instance.spanner_stretch;
  const std::size_t before = instance.edges().size();
  for (const auto& [u, v] : pairs) {
    const Edge wanted{u, v, distance(u, v)};
    const auto serves = [&](const Edge& edge) {
      const double ways = std::min(distance(wanted.u, edge.u) + distance(wanted.v, edge.v),
                                   distance(wanted.u, edge.v) + distance(wanted.v, edge.u));
      return edge.weight + stretch * ways <= stretch * wanted.weight;
    };
    const auto recent = instance.edges().last(std::min(compared, instance.edges().size() - before));
    if (std::ranges::count(instance.spanner[u], v, &Arc::head) == 0 &&
        std::ranges::none_of(recent, serves))
      instance.add_edge(u, v);
  }
}

HubSettings hubs_for_points(PointInstance& instance, bool is_draft) {
  HubSettings hubs{.aims_by_straight_lines = instance.clusters.has_centres(),
                   .tried_sites = tuning::tried_sites,
                   .reach = tuning::tried_reach,
                   .guide = &instance.ruler(),
                   .put_off_share = is_planar(instance.ruler()) ? tuning::put_off_share
                                                                : tuning::spatial_put_off_share,
                   .splits = tuning::put_off_splits,
                   .depth_weight = 1 - tuning::lighter_share * std::min(instance.stretch - 1, 1.0)};
  if (instance.clusters.has_centres()) {
    // The directions that a stretch tells apart grow with the square of 1 / (t - 1).
    const double finer = std::max(1.0, 0.25 / (instance.stretch - 1));
    hubs.most_degree =
        static_cast<int>(std::min<double>(hubs.most_degree, tuning::most_degree * finer * finer));
  }
  if (is_draft) hubs.add_edges = [&](auto pairs) { add_missing_edges(instance, pairs); };
  return hubs;
}

using Ends = std::vector<std::pair<Vertex, Vertex>>;

std::vector<Edge> weighed_by(const Ruler& ruler, const Ends& ends) {
  std::vector<Edge> edges(ends.size());
  for_each_item(count_of(ends), [&](int i) {
    edges[i] = {ends[i].first, ends[i].second, ruler(ends[i].first, ends[i].second)};
  });
  return edges;
}

/// A draft gains the edges that the trees need.
TreeRows trees_for_points(const Ruler& ruler, Spanner& spanner, double spanner_stretch,
                          bool is_draft, const Options& options) {
  // The instance has the edges too, so meanwhile the spanner does without their weights.
  Ends ends;
  ends.reserve(spanner.edges.size());
  for (const Edge& edge : std::exchange(spanner.edges, {})) ends.emplace_back(edge.u, edge.v);
  const Ruler larger = ruler.magnified();
  PointInstance instance{
      {spanner.vertex_count, weighed_by(larger, ends)}, larger, options.stretch, spanner_stretch};
  release_free_memory();
  const CoverSteps steps{instance, hubs_for_points(instance, is_draft), options};
  CompleteCover cover =
      options.method == Method::hierarchy ? steps.by_hierarchy() : steps.by_hubs();
  steps.report()("checking", 0);
  ends.insert(ends.end(), instance.added().begin(), instance.added().end());
  spanner.edges = weighed_by(ruler, ends);
  return std::move(cover).rows(spanner);
}

}  // namespace

TreeCover cover_points(const Input& input, const Options& options, const OnSpanner& on_spanner) {
  const Ruler ruler{input, options.warn, options.progress};
  const Options tighter =
      for_spanner(options, is_planar(ruler) ? tuning::planar_spanner_share : tuning::spanner_share);
  // Only hubs can ask for an edge, and a table that is no metric may not allow the one they want.
  const bool is_draft = options.method == Method::automatic && ruler.kind() != Ruler::Kind::table;
  Spanner spanner = build_metric_spanner(
      input, ruler, tighter, is_draft ? device::draft_pace : device::pace_for(options.effort));
  on_spanner();
  std::optional<std::vector<Vertex>> parents = parents_if_own_cover(spanner, options.stretch);
  if (!parents) {
    TreeRows rows = trees_for_points(ruler, spanner, tighter.stretch, is_draft, options);
    parents = std::move(rows).parents();
    sort_edges(spanner.edges);
  }
  // The trees lie in the spanner, so their certificate is also its own.
  spanner.stretch = std::min(spanner.stretch, options.stretch);
  return {input, std::move(spanner), options.stretch, std::move(*parents)};
}

}  // namespace spancover
