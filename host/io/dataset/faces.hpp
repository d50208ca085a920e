#pragma once

#include <spancover/io.hpp>

namespace spancover::io {

/// Collects a mesh's faces, which are read only where the metric needs them, and `neighbours` is
/// not given.
class Faces {
 public:
  explicit Faces(const ReadOptions& options)
      : is_wanted_{options.metric == Metric::geodesic && options.neighbours == 0} {}

  [[nodiscard]] bool is_wanted() const { return is_wanted_; }

  /// Adds a corner, counted from 0, to the face in hand. `place.fail()` refuses a bad one.
  template <class Place>
  void add_corner(double index, std::int64_t vertex_count, const Place& place) {
    if (!(index >= 0 && index < static_cast<double>(vertex_count)) || index >= 0x1p30 ||
        index != static_cast<Vertex>(index)) {
      place.fail(describe_bad_corner(index, vertex_count));
    }
    corners_.push_back(static_cast<Vertex>(index));
  }

  /// Three corners for each, if faces are wanted.
  template <class Place>
  void add_triangles(std::span<const double> corners, std::int64_t vertex_count,
                     const Place& place) {
    for (std::size_t i = 0; is_wanted_ && i < corners.size(); ++i) {
      add_corner(corners[i], vertex_count, place);
      if (i % 3 == 2) end_polygon();
    }
  }

  void end_polygon() { ends_.push_back(corners_.size()); }

  /// Each three corners in a row of the face in hand are a triangle.
  void end_strip();

  /// Each two corners in a row are a line, which is kept as a triangle without area.
  void end_line();

  /// Cuts the polygons into triangles, and gives them to the dataset's points.
  [[nodiscard]] Dataset attach(Dataset dataset) const;

 private:
  std::vector<Vertex> take_corners();
  [[nodiscard]] std::string describe_bad_corner(double index, std::int64_t vertex_count) const;

  bool is_wanted_;
  std::vector<Vertex> corners_;
  std::vector<std::size_t> ends_{0};
};

}  // namespace spancover::io
