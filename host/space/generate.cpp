#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <spancover/error.hpp>
#include <spancover/generate.hpp>

#include "core/random.hpp"

namespace spancover {
namespace {

using Row = std::span<double>;

double normal(Random& random) {
  const double radius = std::sqrt(-2 * std::log(1 - random.unit()));
  return radius * std::cos(2 * std::numbers::pi * random.unit());
}

void place_in_cluster(Row row, Vertex count, std::uint64_t seed, Random& random) {
  const auto clusters = static_cast<int>(std::ceil(std::cbrt(count)));
  Random cluster(seed, 1 + random.below(clusters));
  const double width = 0.001 * std::pow(30.0, cluster.unit());
  for (double& value : row) value = cluster.unit() + width * normal(random);
}

void place_on_sphere(Row row, Random& random) {
  double square = 0;
  for (double& value : row) {
    value = normal(random);
    square += value * value;
  }
  for (double& value : row) value /= std::sqrt(square);
}

void place_on_grid(Row row, Vertex i, Vertex count) {
  const auto side =
      static_cast<Vertex>(std::ceil(std::pow(count, 1.0 / static_cast<double>(row.size())) - 1e-9));
  for (double& value : row) {
    value = i % side;
    i /= side;
  }
}

void place_on_spiral(Row row, Vertex i, Vertex count) {
  constexpr double turn = 2.399963;
  const double radius = std::pow(0.93, i * std::min(1.0, 4000.0 / count));
  row[0] = radius * std::cos(turn * i);
  if (row.size() > 1) row[1] = radius * std::sin(turn * i);
}

}  // namespace

Points generate_points(std::string_view kind, Vertex count, const GenerateOptions& options) {
  const int usual_dimension = kind == "sphere" ? 3 : 2;
  const int dimension = options.dimension == 0 ? usual_dimension : options.dimension;
  if (count < 1 || dimension < 1) {
    throw InputError{fmt::format("cannot make {} points in {} dimensions", count, dimension)};
  }
  Random random{options.seed};
  std::vector<double> coordinates(static_cast<std::size_t>(count) * dimension);
  for (Vertex i = 0; i < count; ++i) {
    const Row row = Row{coordinates}.subspan(static_cast<std::size_t>(i) * dimension, dimension);
    if (kind == "uniform") {
      std::ranges::generate(row, [&] { return random.unit(); });
    } else if (kind == "clusters") {
      place_in_cluster(row, count, options.seed, random);
    } else if (kind == "sphere") {
      place_on_sphere(row, random);
    } else if (kind == "grid") {
      place_on_grid(row, i, count);
    } else if (kind == "spiral") {
      place_on_spiral(row, i, count);
    } else {
      throw InputError{
          fmt::format("unknown kind '{}'; use uniform, clusters, sphere, grid or spiral", kind)};
    }
  }
  return {std::move(coordinates), dimension};
}

}  // namespace spancover
