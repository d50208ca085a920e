#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <spancover/detail/margins.hpp>
#include <spancover/detail/scheduler.hpp>
#include <spancover/error.hpp>
#include <spancover/points.hpp>

#include "core/numbers.hpp"

namespace spancover {
namespace {

constexpr int largest_dimension = 65536;

void check_coordinates(const Points& points) {
  const bool on_earth = points.metric() == Metric::great_circle;
  if (on_earth && points.dimension() != 2) {
    throw InputError{fmt::format("great-circle needs latitude and longitude, not {} columns",
                                 points.dimension())};
  }
  const auto is_modest = [](double value) { return std::abs(value) <= largest_coordinate; };
  for (Vertex vertex = 0; vertex < points.size(); ++vertex) {
    if (!points.is_finite(vertex)) continue;
    const auto row = points.row(vertex);
    for (const double value : row) {
      if (is_modest(value)) continue;
      throw InputError{fmt::format("row {}: the square of {} could overflow; scale it below {}",
                                   vertex, value, largest_coordinate)};
    }
    if (on_earth && (std::abs(row[0]) > 90 || std::abs(row[1]) > 360)) {
      throw InputError{fmt::format(
          "row {}: ({}, {}) is no latitude and longitude in degrees; see `columns` and `metric`",
          vertex, row[0], row[1])};
    }
  }
}

void check_table(const Points& table) {
  if (table.size() != table.dimension()) {
    throw InputError{fmt::format("a table of distances must be square, not {} by {}", table.size(),
                                 table.dimension())};
  }
  const auto refuse = [&](Vertex u, Vertex v, const std::string& cause) {
    throw InputError{fmt::format("row {}, column {} (from 0): the distance {} {}", u, v,
                                 table.row(u)[v], cause)};
  };
  for (Vertex u = 0; u < table.size(); ++u) {
    // An entry that was computed in float errs by a share of the numbers that went into it.
    const double rounding = margin::single * std::ranges::max(table.row(u));
    for (Vertex v = 0; v < table.size(); ++v) {
      const double value = table.row(u)[v];
      if (!std::isfinite(value)) refuse(u, v, "is not finite");
      if (u == v && std::abs(value) <= rounding) continue;
      if (value < 0) refuse(u, v, "is negative");
      if (value > largest_weight) refuse(u, v, "is too large to add up");
      if (u == v) refuse(u, v, "is on the diagonal and must be 0");
      if (v < u && std::abs(value - table.row(v)[u]) > std::min(rounding, 1e-3 * value)) {
        refuse(u, v,
               fmt::format("differs from its mirror {}; the table must be symmetric",
                           table.row(v)[u]));
      }
    }
  }
}

}  // namespace

Points::Points(std::vector<double> coordinates, int dimension, Metric metric, VertexIds ids)
    : ids_{std::move(ids)} {
  auto storage = std::make_shared<const std::vector<double>>(std::move(coordinates));
  adopt(*storage, dimension, metric);
  owner_ = std::move(storage);
  if (!ids_.list().empty() && count_of(ids_.list()) != size_) {
    throw InputError{fmt::format("{} points have {} ids", size_, ids_.list().size())};
  }
}

Points Points::view(std::span<const double> coordinates, int dimension, Metric metric,
                    std::shared_ptr<const void> owner) {
  Points points;
  points.adopt(coordinates, dimension, metric);
  points.owner_ = std::move(owner);
  points.is_view_ = true;
  return points;
}

Points Points::from_floats(std::span<const float> numbers, int dimension, int stride,
                           Metric metric) {
  if (stride == 0) stride = dimension;
  if (dimension < 1 || stride < dimension) {
    throw InputError{
        fmt::format("points of {} coordinates cannot lie {} floats apart", dimension, stride)};
  }
  if (const auto rest = std::ssize(numbers) % stride; rest > 0 && rest < dimension) {
    throw InputError{
        fmt::format("{} floats end within a point, at {} for each", numbers.size(), stride)};
  }
  std::vector<double> rows;
  rows.reserve((numbers.size() / stride + 1) * dimension);
  for (std::size_t first = 0; first < numbers.size(); first += stride)
    std::copy_n(&numbers[first], dimension, std::back_inserter(rows));
  return {std::move(rows), dimension, metric};
}

Points Points::owned() const {
  if (!is_view_) return *this;
  Points copy{{coordinates_.begin(), coordinates_.end()}, dimension_, metric_, ids_};
  copy.surface_ = surface_;
  return copy;
}

void Points::adopt(std::span<const double> coordinates, int dimension, Metric metric) {
  if (dimension < 1 || dimension > largest_dimension || coordinates.size() % dimension != 0) {
    throw InputError{fmt::format("{} numbers do not make rows of {} (1 to {} columns)",
                                 coordinates.size(), dimension, largest_dimension)};
  }
  const std::size_t rows = coordinates.size() / dimension;
  if (rows > largest_point_count) throw InputError{"there are more than 2^30 points"};
  coordinates_ = coordinates;
  dimension_ = dimension;
  metric_ = metric;
  size_ = static_cast<Vertex>(rows);
  metric == Metric::matrix ? check_table(*this) : check_coordinates(*this);
  if (metric == Metric::geodesic) *this = with_surface({}, default_neighbours);
}

const Points* places_of(const Input& input) {
  const auto* graph = std::get_if<Graph>(&input);
  const Points* places = graph != nullptr ? graph->ids.places() : std::get_if<Points>(&input);
  if (places != nullptr && places->size() != vertex_count(input))
    throw InputError{
        fmt::format("{} vertices have {} places", vertex_count(input), places->size())};
  return places;
}

Vertex vertex_count(const Input& input) {
  if (const auto* points = std::get_if<Points>(&input)) return points->size();
  if (const auto* graph = std::get_if<Graph>(&input)) return graph->vertex_count;
  return std::get<CustomMetric>(input).size;
}

VertexIds ids_of(const Input& input) {
  if (const auto* points = std::get_if<Points>(&input)) return points->ids();
  if (const auto* graph = std::get_if<Graph>(&input)) return graph->ids;
  return {};
}

PointSummary summarise(const Points& points) {
  PointSummary summary{0, 0, std::vector(points.dimension(), infinity),
                       std::vector(points.dimension(), -infinity)};
  // The first coordinate settles nearly every comparison without a look at the rows.
  std::vector<std::pair<double, Vertex>> order;
  for (Vertex vertex = 0; vertex < points.size(); ++vertex) {
    if (!points.is_finite(vertex)) continue;
    const auto row = points.row(vertex);
    order.emplace_back(row[0], vertex);
    for (int axis = 0; axis < points.dimension(); ++axis) {
      summary.lowest[axis] = std::min(summary.lowest[axis], row[axis]);
      summary.highest[axis] = std::max(summary.highest[axis], row[axis]);
    }
  }
  const auto before = [&](const auto& a, const auto& b) {
    if (a.first != b.first) return a.first < b.first;
    return std::ranges::lexicographical_compare(points.row(a.second), points.row(b.second));
  };
  parallel::sort(order, before);
  summary.finite = count_of(order);
  for (int i = 0; i < summary.finite; ++i) {
    summary.distinct += i == 0 || before(order[i - 1], order[i]) ? 1 : 0;
  }
  return summary;
}

}  // namespace spancover
