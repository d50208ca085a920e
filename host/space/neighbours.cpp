#include "space/neighbours.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <nanoflann.hpp>
#include <spancover/error.hpp>

#include "core/numbers.hpp"

namespace spancover {
namespace {

template <class F>
std::vector<Vertex> nearest_of_all(Vertex size, int count, F distance_to) {
  std::vector<std::pair<double, Vertex>> all(size);
  for (Vertex vertex = 0; vertex < size; ++vertex) all[vertex] = {distance_to(vertex), vertex};
  std::ranges::nth_element(all, all.begin() + count - 1);
  std::sort(all.begin(), all.begin() + count);
  std::vector<Vertex> nearest(count);
  for (int i = 0; i < count; ++i) nearest[i] = all[i].second;
  return nearest;
}

}  // namespace

struct Neighbours::Tree {
  /// The member names are nanoflann's.
  struct Rows {
    Ruler ruler;

    [[nodiscard]] std::size_t kdtree_get_point_count() const { return ruler.size(); }
    [[nodiscard]] double kdtree_get_pt(std::size_t point, std::size_t axis) const {
      return ruler.row(static_cast<Vertex>(point))[axis];
    }
    template <class Box>
    bool kdtree_get_bbox(Box& /*box*/) const {
      return false;
    }
  };

  using Index =
      nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Rows>, Rows, -1>;

  explicit Tree(const Ruler& ruler) : rows{ruler}, index{ruler.dimension(), rows} {}

  [[nodiscard]] std::vector<Vertex> search(const double* row, int count) const {
    std::vector<std::uint32_t> found(count);
    std::vector<double> squares(count);
    found.resize(index.knnSearch(row, found.size(), found.data(), squares.data()));
    return {found.begin(), found.end()};
  }

  Rows rows;
  Index index;
};

Neighbours::Neighbours(Ruler ruler) : ruler_{std::move(ruler)} {
  if (ruler_.has_coordinates() && ruler_.norm() == detail::Norm::euclidean && ruler_.size() > 0) {
    tree_ = std::make_shared<const Tree>(ruler_);
  }
}

std::vector<Vertex> Neighbours::around(Vertex vertex, int count) const {
  // nanoflann keeps its results by insertion, which is quadratic in their number.
  constexpr int most_from_tree = 256;
  count = std::min(count, ruler_.size());
  if (tree_ && count <= most_from_tree) return tree_->search(ruler_.row(vertex), count);
  return nearest_of_all(ruler_.size(), count, [&](Vertex other) { return ruler_(vertex, other); });
}

Vertex Neighbours::nearest(const double* row) const {
  if (tree_) return tree_->search(row, 1).at(0);
  return nearest_of_all(ruler_.size(), 1, [&](Vertex other) {
    return detail::norm_distance(ruler_.norm(), row, ruler_.row(other), ruler_.dimension());
  })[0];
}

struct PointLocator::Index {
  int dimension;
  Metric metric;
  std::vector<Vertex> usable;
  Neighbours neighbours;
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
  index_ = std::make_shared<const Index>(
      Index{points.dimension(), points.metric(), usable, Neighbours{ruler.subset(usable)}});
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

}  // namespace spancover
