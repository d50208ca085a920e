#include <fmt/format.h>

#include <spancover/tree_cover.hpp>

#include "core/options.hpp"
#include "core/parallel.hpp"
#include "cover/forecast.hpp"
#include "cover/recipes.hpp"
#include "surface/surface.hpp"

namespace spancover {
namespace {

/// Demands keep their lengths to one part in two million.
constexpr double least_stretch = 1.00001;

TreeCover build_cover(const Input& input, const Options& options, const OnSpanner& on_spanner) {
  require_stretch(options.stretch);
  if (options.stretch < least_stretch) {
    throw InputError{fmt::format("a cover needs a stretch of at least {}", least_stretch)};
  }
  return with_threads(options.threads, [&] {
    const auto* points = std::get_if<Points>(&input);
    if (points != nullptr && points->metric() == Metric::geodesic)
      prepare_surface(*points, {}, options.progress);
    require_memory_for_cover(input, options.stretch);
    if (const auto* graph = std::get_if<Graph>(&input))
      return cover_graph(simplify(*graph), options, on_spanner);
    return graph_of(input) != nullptr ? cover_graph(input, options, on_spanner)
                                      : cover_points(input, options, on_spanner);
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
