#include "space/polygons.hpp"

#include <algorithm>

#include "core/numbers.hpp"
#include "core/vector.hpp"

namespace spancover {

void triangulate(const Points& points, std::vector<Vertex> corners, std::vector<Triangle>& out) {
  if (corners.size() == 2) corners.push_back(corners[1]);
  // In units of the polygon's size, or the products below could overflow or vanish.
  const Vector origin = corners.empty() ? Vector{} : padded(points.row(corners[0]));
  double size = std::numeric_limits<double>::min();
  for (const Vertex corner : corners) {
    for (const double offset : padded(points.row(corner)) - origin)
      size = std::max(size, std::abs(offset));
  }
  const double scale = std::ldexp(1.0, -std::ilogb(std::min(size, largest_coordinate)));
  const auto at = [&](std::size_t i) {
    return scale * (padded(points.row(corners[i % corners.size()])) - origin);
  };
  Vector normal{};
  for (std::size_t i = 1; corners.size() > 3 && i + 1 < corners.size(); ++i) {
    normal = normal + cross(at(i) - at(0), at(i + 1) - at(0));
  }
  const auto turn = [&](const Vector& a, const Vector& b, const Vector& c) {
    return dot(cross(b - a, c - a), normal);
  };
  const auto is_ear = [&](std::size_t i) {
    if (turn(at(i), at(i + 1), at(i + 2)) <= 0) return false;
    for (std::size_t j = i + 3; j < i + corners.size(); ++j) {
      if (turn(at(i), at(i + 1), at(j)) > 0 && turn(at(i + 1), at(i + 2), at(j)) > 0 &&
          turn(at(i + 2), at(i), at(j)) >= 0) {
        return false;
      }
    }
    return true;
  };
  // A polygon with no ear crosses itself or has no area, and then any triangles will do.
  bool has_ears = true;
  for (std::size_t i = 0, misses = 0; corners.size() >= 3; i = (i + 1) % corners.size()) {
    has_ears = has_ears && misses++ < corners.size();
    if (has_ears && corners.size() > 3 && !is_ear(i)) continue;
    const std::size_t tip = (i + 1) % corners.size();
    out.push_back({corners[i], corners[tip], corners[(i + 2) % corners.size()]});
    corners.erase(corners.begin() + static_cast<std::ptrdiff_t>(tip));
    misses = 0;
  }
}

}  // namespace spancover
