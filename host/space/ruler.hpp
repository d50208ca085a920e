#pragma once

#include <memory>
#include <span>
#include <spancover/detail/distance.hpp>
#include <spancover/options.hpp>
#include <spancover/points.hpp>
#include <vector>

namespace spancover {

/// The distances of points or of a custom metric, ready to be measured. Cheap to copy.
class Ruler {
 public:
  enum class Kind : std::uint8_t { norm, sphere, table, custom };

  /// Turns latitudes and longitudes into unit vectors. A table that breaks the triangle inequality
  /// is reported and replaced by its shortest-path distances. `input` must not be a graph.
  /// Points with the geodesic metric are measured through space.
  Ruler(const Input& input, const WarningCallback& warning, const ProgressCallback& progress = {});

  /// The same distances, with vertex chosen[i] as number i.
  [[nodiscard]] Ruler subset(std::span<const Vertex> chosen) const;

  /// The same distances times a power of two, if some are too small to work with. See magnify.hpp.
  [[nodiscard]] Ruler magnified() const;

  [[nodiscard]] double operator()(Vertex u, Vertex v) const {
    switch (kind_) {
      case Kind::norm:
        return detail::norm_distance(norm_, row(u), row(v), dimension_);
      case Kind::sphere:
        return detail::arc_distance(row(u), row(v));
      case Kind::table:
        return row(u)[v];
      default:
        return call_custom(u, v);
    }
  }

  [[nodiscard]] Vertex size() const { return size_; }
  [[nodiscard]] Kind kind() const { return kind_; }
  [[nodiscard]] detail::Norm norm() const { return norm_; }
  [[nodiscard]] int dimension() const { return dimension_; }
  /// Of a row. On the sphere it is twice the dimension: see unit_vector().
  [[nodiscard]] int width() const { return kind_ == Kind::sphere ? 2 * dimension_ : dimension_; }
  [[nodiscard]] bool has_coordinates() const {
    return kind_ == Kind::norm || kind_ == Kind::sphere;
  }
  [[nodiscard]] const double* row(Vertex vertex) const {
    return rows_.data() + static_cast<std::ptrdiff_t>(vertex) * width();
  }

  /// The vertices whose rows are finite.
  [[nodiscard]] std::vector<Vertex> usable() const;

 private:
  void own(std::vector<double> rows);
  [[nodiscard]] double call_custom(Vertex u, Vertex v) const;

  Kind kind_ = Kind::norm;
  detail::Norm norm_ = detail::Norm::euclidean;
  Vertex size_ = 0;
  int dimension_ = 0;
  std::span<const double> rows_;
  std::shared_ptr<const void> owner_;
  std::function<double(Vertex, Vertex)> custom_;
};

}  // namespace spancover
