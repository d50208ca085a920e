#include "proof/certificate.hpp"

#include <cassert>
#include <cmath>
#include <cstring>
#include <spancover/detail/margins.hpp>
#include <spancover/detail/vectorised.hpp>

#include "core/parallel.hpp"
#include "proof/tuning.hpp"

namespace spancover {
namespace {

constexpr int quad_size = routes_padding + 1;

/// A larger stretch would gain nothing, and could overflow.
constexpr double largest_certified_stretch = 1e6;

}  // namespace

double certified_stretch(const Instance& instance) {
  return std::min(instance.stretch, largest_certified_stretch) *
         (1 - margin::certificate(instance.size()));
}

Certificate::Certificate(const Instance& instance)
    : instance_{instance}, tree_{instance.clusters}, stretch_{certified_stretch(instance)} {
  if (!tree_.has_centres()) return;
  side_by_side(count_of(columns_), [&](int axis) {
    columns_[axis].resize(instance.size() + quad_size - 1);
    for (Vertex vertex = 0; vertex < instance.size(); ++vertex)
      columns_[axis][vertex] = tree_.position(vertex)[axis];
  });
}

double Certificate::separation() const {
  if (!tree_.has_centres()) return instance_.sure_separation();
  return tuning::euclidean_separation * std::pow(std::min(4 * (instance_.stretch - 1), 3.0), 0.6);
}

bool Certificate::accepts(const Demand& demand, const Routes<float>& routes) const {
  return detail::vectorised([&] { return holds(demand, routes); });
}

bool Certificate::accepts(const Demand& demand, const Routes<double>& routes) const {
  return detail::vectorised([&] { return holds(demand, routes); });
}

template <class Depth>
bool Certificate::holds(const Demand& demand, const Routes<Depth>& routes) const {
  assert(std::isfinite(routes.shared) && demand.code != unmeasured);
  const Cluster& from = tree_[demand.owner];
  const Cluster& to = tree_[demand.partner];
  if (!tree_.has_centres() || from.size + to.size == 2) {
    return longest_routes(from, to, routes) <=
           stretch_ * (demand.length() - from.radius - to.radius);
  }
  const Vector way = tree_.centres[demand.partner] - tree_.centres[demand.owner];
  const double length = norm(way);
  // The margin covers the rounding of terms that are not much larger than their sum.
  if (length <= from.radius + to.radius) return false;
  const Vector pull = (stretch_ / length) * way;
  return highest(demand.owner, routes.owner, routes, pull) +
             highest(demand.partner, routes.partner, routes, -1 * pull) <=
         stretch_ * length;
}

template <class Depth>
double Certificate::highest(int cluster, const Depth* depths, const Routes<Depth>& routes,
                            const Vector& pull) const {
  // Compilers do not find these vectors by themselves.
  using Quad [[gnu::vector_size(quad_size * sizeof(double))]] = double;
  const Cluster& own = tree_[cluster];
  const Vector& centre = tree_.centres[cluster];
  Quad most = -infinity - Quad{};
  Quad left = own.size - Quad{0, 1, 2, 3};
  for (Vertex first = own.first; first < own.first + own.size;
       first += quad_size, depths += quad_size) {
    Quad height = (Quad{depths[0], depths[1], depths[2], depths[3]} - routes.shared) * routes.unit;
    for (int axis = 0; axis < 3; ++axis) {
      Quad coordinates;
      std::memcpy(&coordinates, &columns_[axis][first], sizeof coordinates);
      height += pull[axis] * (coordinates - centre[axis]);
    }
    height = left > 0 ? height : -infinity;
    most = height > most ? height : most;
    left -= quad_size;
  }
  return std::max(std::max(most[0], most[1]), std::max(most[2], most[3]));
}

}  // namespace spancover
