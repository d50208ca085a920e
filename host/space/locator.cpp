#include <fmt/ranges.h>

#include <spancover/error.hpp>

#include "core/numbers.hpp"
#include "core/parallel.hpp"
#include "core/task.hpp"
#include "space/neighbours.hpp"

namespace spancover {

struct PointLocator::Index {
  int dimension;
  Metric metric;
  std::vector<Vertex> usable;
  Ruler ruler;  ///< Of the usable points.
  Neighbours neighbours;
  std::vector<double> rows;  ///< Of the usable points.
  double reach;              ///< From the first of them to the farthest.

  /// Beyond the data, or in a gap of it that is wide beside the spacing there.
  [[nodiscard]] bool is_far(Vertex nearest, double distance) const {
    if (distance <= reach / 4 || distance > reach) return distance > reach;
    const auto rank =
        static_cast<Vertex>(std::ranges::lower_bound(usable, nearest) - usable.begin());
    const double spacing = ruler(rank, neighbours.around(rank, std::min(5, ruler.size())).back());
    return distance > 20 * spacing;
  }

  [[nodiscard]] Snapped snap(std::span<const double> places) const {
    const Points query = Points::view(places, dimension, metric);
    for (Vertex i = 0; i < query.size(); ++i) {
      if (!query.is_finite(i))
        throw InputError{fmt::format("place {}: coordinates to snap must be finite", i)};
    }
    const Ruler from{query, {}};
    Snapped found{std::vector<Vertex>(query.size()), std::vector<double>(query.size())};
    // The points that are found follow the places, so that one ruler measures between them.
    std::vector<double> pairs(2 * places.size());
    std::ranges::copy(places, pairs.begin());
    for_each_item(query.size(), [&](Vertex i) {
      const std::ptrdiff_t nearest = neighbours.nearest(from.row(i));
      found.vertices[i] = usable[nearest];
      std::copy_n(rows.begin() + nearest * dimension, dimension,
                  pairs.begin() + std::ptrdiff_t{query.size() + i} * dimension);
    });
    const Ruler between{Points::view(pairs, dimension, metric), {}};
    for_each_item(query.size(),
                  [&](Vertex i) { found.distances[i] = between(i, query.size() + i); });
    return found;
  }
};

PointLocator::PointLocator(const Points& points) {
  if (points.metric() == Metric::matrix) throw InputError{"a table has no coordinates to snap to"};
  const Ruler ruler{points, {}};
  std::vector<Vertex> usable = ruler.usable();
  if (!points.faces().empty()) {
    std::vector<bool> is_corner(points.size());
    for (const Triangle& face : points.faces()) {
      for (const Vertex corner : face) is_corner[corner] = true;
    }
    std::erase_if(usable, [&](Vertex vertex) { return !is_corner[vertex]; });
  }
  if (usable.empty()) throw InputError{"there is no finite point to snap to"};
  std::vector<double> rows;
  double reach = 0;
  for (const Vertex vertex : usable) {
    rows.insert(rows.end(), points.row(vertex).begin(), points.row(vertex).end());
    reach = std::max(reach, ruler(usable[0], vertex));
  }
  const Metric metric = points.metric() == Metric::geodesic ? Metric::euclidean : points.metric();
  const Ruler own = ruler.subset(usable);
  index_ = std::make_shared<const Index>(
      Index{points.dimension(), metric, usable, own, Neighbours{own}, std::move(rows), reach});
}

Vertex PointLocator::nearest(std::span<const double> coordinates) const {
  if (count_of(coordinates) != index_->dimension) {
    throw InputError{fmt::format("the points have {} coordinates, and ({}) has {}",
                                 index_->dimension, fmt::join(coordinates, ", "),
                                 coordinates.size())};
  }
  const Points query = Points::view(coordinates, index_->dimension, index_->metric);
  if (!query.is_finite(0)) throw InputError{"coordinates to snap must be finite"};
  return index_->usable[index_->neighbours.nearest(Ruler{query, {}}.row(0))];
}

Snapped PointLocator::snap(std::span<const double> places, const WarningCallback& warn) const {
  const auto width = static_cast<std::size_t>(index_->dimension);
  if (places.size() % width != 0)
    throw InputError{fmt::format(
        "the points have {} coordinates, and ({}) has {}", width,
        fmt::join(places.first(std::min<std::size_t>(places.size(), 8)), ", "), places.size())};
  if (places.empty()) return {};
  Snapped found = index_->snap(places);
  std::vector<int> far = warn ? numbers_below(count_of(found.vertices)) : std::vector<int>{};
  std::erase_if(far, [&](int i) { return !index_->is_far(found.vertices[i], found.distances[i]); });
  if (far.empty()) return found;
  const auto place = places.subspan(far[0] * width, width);
  std::vector<double> swapped{place.begin(), place.end()};
  if (width > 1) std::swap(swapped[0], swapped[1]);
  const bool on_earth = index_->metric == Metric::great_circle;
  const Snapped other = on_earth && std::abs(swapped[0]) > 90 ? Snapped{} : index_->snap(swapped);
  const bool swap_fits =
      !other.vertices.empty() && !index_->is_far(other.vertices[0], other.distances[0]);
  const char* hint =
      on_earth ? "; it would fit with its axes swapped, since latitude comes before longitude"
               : "; it would fit with its first two axes swapped";
  warn(fmt::format(
      "{} of {} places lie far from the data: ({}) is {:.6g} away from the nearest point{}",
      far.size(), found.distances.size(), fmt::join(place, ", "), found.distances[far[0]],
      swap_fits ? hint : ""));
  return found;
}

}  // namespace spancover
