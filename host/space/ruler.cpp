#include "space/ruler.hpp"

#include <fmt/format.h>

#include <cmath>
#include <spancover/detail/margins.hpp>
#include <spancover/detail/scheduler.hpp>
#include <spancover/error.hpp>

#include "core/numbers.hpp"
#include "core/random.hpp"
#include "core/task.hpp"
#include "space/magnify.hpp"
#include "space/sphere.hpp"
#include "space/triangles.hpp"

namespace spancover {
namespace {

/// A function cannot be checked whole, but a wrong one usually shows at once.
void spot_check(const Ruler& ruler) {
  constexpr int trials = 1000;
  constexpr double tolerance = 1 + 1e-6;
  Random random{0};
  for (int trial = 0; trial < trials && ruler.size() > 0; ++trial) {
    const Vertex u = random.below(ruler.size());
    const Vertex v = random.below(ruler.size());
    const Vertex w = random.below(ruler.size());
    if (ruler(u, v) > tolerance * ruler(v, u)) {
      throw InputError{fmt::format("the metric is not symmetric between {} and {}", u, v)};
    }
    if (ruler(u, v) > tolerance * (ruler(u, w) + ruler(w, v))) {
      throw InputError{fmt::format(
          "the metric breaks the triangle inequality: from {} to {} it is shorter by way of {}", u,
          v, w)};
    }
  }
}

/// A table that differs from its mirror in more than the last digits, or has no true zeros on its
/// diagonal, with the lesser of each two entries. Nothing for any other table.
std::optional<Points> evened_out(const Points& table) {
  const auto entry = [&](Vertex u, Vertex v) {
    return u == v ? 0 : std::min(table.row(u)[v], table.row(v)[u]);
  };
  bool is_even = true;
  for (Vertex u = 0; u < table.size(); ++u) {
    for (Vertex v = 0; v < table.size(); ++v)
      is_even =
          is_even && std::abs(table.row(u)[v] - entry(u, v)) <= 2 * margin::distance * entry(u, v);
  }
  if (is_even) return std::nullopt;
  std::vector<double> entries;
  for (Vertex u = 0; u < table.size(); ++u) {
    for (Vertex v = 0; v < table.size(); ++v) entries.push_back(entry(u, v));
  }
  return Points{std::move(entries), table.size(), Metric::matrix};
}

}  // namespace

Ruler::Ruler(const Input& input, const WarningCallback& warning, const ProgressCallback& progress)
    : size_{vertex_count(input)} {
  if (const auto* custom = std::get_if<CustomMetric>(&input)) {
    if (!custom->distance || size_ < 0) {
      throw InputError{"a custom metric needs its function, which a saved cover does not hold"};
    }
    kind_ = Kind::custom;
    custom_ = custom->distance;
    spot_check(*this);
    return;
  }
  const auto points = std::make_shared<const Points>(std::get<Points>(input));
  owner_ = points;
  rows_ = points->coordinates();
  dimension_ = points->dimension();
  if (points->metric() == Metric::manhattan) norm_ = detail::Norm::manhattan;
  if (points->metric() == Metric::chebyshev) norm_ = detail::Norm::chebyshev;
  if (points->metric() == Metric::great_circle) {
    std::vector<double> vectors(6 * static_cast<std::size_t>(size_), NAN);
    parallel::for_each(size_, [&](Vertex vertex) {
      if (!points->is_finite(vertex)) return;
      std::ranges::copy(unit_vector(points->row(vertex)[0], points->row(vertex)[1]),
                        &vectors[6 * std::size_t(vertex)]);
    });
    kind_ = Kind::sphere;
    dimension_ = 3;
    own(std::move(vectors));
  }
  if (points->metric() == Metric::matrix) {
    kind_ = Kind::table;
    const Reporter report{progress};
    const std::optional<Points> evened = evened_out(*points);
    const Points& table = evened ? *evened : *points;
    if (evened) own({table.coordinates().begin(), table.coordinates().end()});
    if (const auto broken = find_broken_triangle(table, report)) {
      const auto [u, v, w] = *broken;
      const VertexIds& ids = points->ids();
      warn(warning, fmt::format("the table breaks the triangle inequality: d({0}, {1}) = {3} but "
                                "d({0}, {2}) + d({2}, {1}) = {4}; using shortest-path distances",
                                ids.of(u), ids.of(v), ids.of(w), row(u)[v], row(u)[w] + row(v)[w]));
      own(shortest_path_table(table, report));
    }
  }
}

void Ruler::own(std::vector<double> rows) {
  auto storage = std::make_shared<const std::vector<double>>(std::move(rows));
  rows_ = *storage;
  owner_ = std::move(storage);
}

Ruler Ruler::subset(std::span<const Vertex> chosen) const {
  Ruler part = *this;
  part.size_ = static_cast<Vertex>(chosen.size());
  if (kind_ == Kind::custom) {
    auto names = std::make_shared<const std::vector<Vertex>>(chosen.begin(), chosen.end());
    part.custom_ = [whole = *this, names](Vertex u, Vertex v) {
      return whole((*names)[u], (*names)[v]);
    };
    return part;
  }
  if (kind_ == Kind::table) part.dimension_ = part.size_;
  std::vector<double> rows;
  rows.reserve(chosen.size() * part.width());
  for (const Vertex u : chosen) {
    for (int i = 0; i < part.width(); ++i) {
      rows.push_back(row(u)[kind_ == Kind::table ? chosen[i] : i]);
    }
  }
  part.own(std::move(rows));
  return part;
}

Ruler Ruler::magnified() const {
  // A Euclidean distance has a limit of its own, which is far larger.
  if (kind_ != Kind::table && norm_ == detail::Norm::euclidean) return *this;
  double least = infinity;
  double most = 0;
  for (const double value : rows_) {
    if (value != 0) least = std::min(least, std::abs(value));
    if (std::isfinite(value)) most = std::max(most, std::abs(value));
  }
  // Two coordinates can differ in only their last digits.
  const double finest = kind_ == Kind::table
                            ? least
                            : std::max(least * 0x1p-53, std::numeric_limits<double>::denorm_min());
  const int exponent = magnification(finest, most);
  if (exponent == 0) return *this;
  std::vector<double> rows(rows_.begin(), rows_.end());
  for (double& value : rows) value = std::ldexp(value, exponent);
  Ruler larger = *this;
  larger.own(std::move(rows));
  return larger;
}

std::vector<Vertex> Ruler::usable() const {
  std::vector<Vertex> vertices;
  const auto is_finite = [](double value) { return std::isfinite(value); };
  for (Vertex vertex = 0; vertex < size_; ++vertex) {
    if (!has_coordinates() || std::all_of(row(vertex), row(vertex) + dimension_, is_finite)) {
      vertices.push_back(vertex);
    }
  }
  return vertices;
}

double Ruler::call_custom(Vertex u, Vertex v) const {
  const double distance = u == v ? 0 : custom_(u, v);
  if (!(distance >= 0 && distance <= largest_weight)) {
    throw InputError{fmt::format("the metric gives {} between {} and {}", distance, u, v)};
  }
  return distance;
}

}  // namespace spancover
