#include <fmt/format.h>

#include <spancover/tree_cover.hpp>

#include "core/memory.hpp"
#include "core/options.hpp"
#include "core/parallel.hpp"
#include "cover/recipes.hpp"

namespace spancover {
namespace {

/// Demands keep their lengths to one part in two million.
constexpr double least_stretch = 1.00001;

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

TreeCover build_cover(const Input& input, const Options& options, const OnSpanner& on_spanner) {
  require_stretch(options.stretch);
  if (options.stretch < least_stretch) {
    throw InputError{fmt::format("a cover needs a stretch of at least {}", least_stretch)};
  }
  return with_threads(options.threads, [&] {
    foresee_memory(input, options);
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
