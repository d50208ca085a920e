#include "io/dataset/faces.hpp"

#include <fmt/format.h>

#include "space/polygons.hpp"

namespace spancover::io {

std::vector<Vertex> Faces::take_corners() {
  std::vector<Vertex> taken(corners_.begin() + static_cast<std::ptrdiff_t>(ends_.back()),
                            corners_.end());
  corners_.resize(ends_.back());
  return taken;
}

void Faces::end_line() {
  const std::vector<Vertex> line = take_corners();
  for (std::size_t i = 1; i < line.size(); ++i) {
    corners_.insert(corners_.end(), {line[i - 1], line[i], line[i]});
    end_polygon();
  }
}

void Faces::end_strip() {
  const std::vector<Vertex> strip = take_corners();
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
