#include "io/dataset/faces.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/numbers.hpp"
#include "core/vector.hpp"

namespace spancover::io {
namespace {

/// Cuts off ears, so that no triangle leaves a polygon that is not convex.
void triangulate(const Points& points, std::vector<Vertex> corners, std::vector<Triangle>& out) {
  const auto at = [&](std::size_t i) { return padded(points.row(corners[i % corners.size()])); };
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

}  // namespace

void Faces::end_strip() {
  const std::vector<Vertex> strip(corners_.begin() + static_cast<std::ptrdiff_t>(ends_.back()),
                                  corners_.end());
  corners_.resize(ends_.back());
  for (std::size_t i = 2; i < strip.size(); ++i) {
    corners_.insert(corners_.end(), {strip[i - 2], strip[i - 1], strip[i]});
    end_polygon();
  }
}

std::string Faces::describe_bad_corner(double index, std::int64_t vertex_count) const {
  return fmt::format("face {} has the corner {}, counted from 0, and there are {} vertices",
                     ends_.size() - 1, index, vertex_count);
}

Dataset Faces::attach(Dataset dataset) const {
  auto& points = std::get<Points>(dataset.input);
  if (ends_.size() == 1) return dataset;
  std::vector<Triangle> triangles;
  for (std::size_t face = 1; face < ends_.size() && points.dimension() <= 3; ++face) {
    triangulate(points, {corners_.data() + ends_[face - 1], corners_.data() + ends_[face]},
                triangles);
  }
  points = points.with_faces(std::move(triangles));
  return dataset;
}

}  // namespace spancover::io
