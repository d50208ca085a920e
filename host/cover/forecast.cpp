#include "cover/forecast.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/memory.hpp"
#include "space/dimension.hpp"

namespace spancover {
namespace {

/// Woodland looks like a surface in a smaller sample, and like the volume that it is in this one.
constexpr int sampled_points = 100'000;
constexpr double highest_dimension = 3;

/// The spanner and the clusters take a fixed part. Demands and trees grow with the directions that
/// the stretch tells apart, and those with the dimension.
double bytes_per_vertex(const Input& input, double stretch, double dimension) {
  if (dimension < 1.5) return 300;
  const double finer = 0.25 / (stretch - 1);
  if (graph_of(input) != nullptr) return 300 + 800 * std::min(30.0, finer);
  const auto* points = std::get_if<Points>(&input);
  const bool is_planar = points != nullptr && points->dimension() <= 2;
  const double usual = is_planar ? 400 : 750 * std::pow(10, std::max(0.0, dimension - 2));
  return 700 + std::min(24'000.0, usual * std::pow(finer, 1.6));
}

double dimension_of(const Input& input) {
  if (graph_of(input) != nullptr) return estimate_doubling_dimension(input);
  const Ruler ruler{input, {}};
  return std::min(highest_dimension,
                  estimate_dimension(ruler.subset(ruler.usable()), sampled_points));
}

}  // namespace

void require_memory_for_cover(const Input& input, double stretch) {
  const Vertex size = vertex_count(input);
  if (size * bytes_per_vertex(input, stretch, highest_dimension) <= memory_limit()) return;
  require_memory(size * bytes_per_vertex(input, stretch, dimension_of(input)),
                 fmt::format("a cover of {} vertices needs about", size),
                 "thin the input, cover it in parts, or raise `stretch`");
}

}  // namespace spancover
