// The proof needs a height that rises by no more than the distance. If every edge of the path rises
// by at least its length over t, then so does any stretch of it, and that is a t-path.
#include "spanner/line.hpp"

#include <spancover/detail/margins.hpp>
#include <spancover/detail/scheduler.hpp>

#include "graph/adjacency.hpp"

namespace spancover {
namespace {

Vertex farthest_from(const Ruler& ruler, Vertex origin) {
  Vertex best = origin;
  double most = 0;
  for (Vertex vertex = 0; vertex < ruler.size(); ++vertex) {
    if (const double gap = ruler(origin, vertex); gap > most) {
      most = gap;
      best = vertex;
    }
  }
  return best;
}

/// Rises towards one end. In a norm it is linear, so that a rise is as exact as a short edge.
class Height {
 public:
  Height(const Ruler& ruler, Vertex bottom, Vertex top) : ruler_{ruler}, bottom_{bottom} {
    if (ruler.kind() != Ruler::Kind::norm) return;
    const auto gap = [&](int axis) { return ruler.row(top)[axis] - ruler.row(bottom)[axis]; };
    axis_ = std::ranges::max(numbers_below(ruler.dimension()), {},
                             [&](int axis) { return std::abs(gap(axis)); });
    for (int axis = 0; axis < ruler.dimension(); ++axis) {
      const double sign = gap(axis) == 0 ? 0 : std::copysign(1, gap(axis));
      const bool counts = ruler.norm() == detail::Norm::manhattan || axis == axis_;
      slopes_.push_back(ruler.norm() == detail::Norm::euclidean ? gap(axis) / ruler(bottom, top)
                        : counts                                ? sign
                                                                : 0);
    }
  }

  /// Orders the points as a path along the line would.
  [[nodiscard]] double key(Vertex vertex) const {
    return slopes_.empty() ? ruler_(bottom_, vertex)
                           : std::copysign(1, slopes_[axis_]) * ruler_.row(vertex)[axis_];
  }

  [[nodiscard]] double least_rise(Vertex from, Vertex to) const {
    if (slopes_.empty()) return key(to) * margin::down - key(from) * margin::up;
    double rise = 0;
    for (int axis = 0; axis < ruler_.dimension(); ++axis)
      rise += slopes_[axis] * (ruler_.row(to)[axis] - ruler_.row(from)[axis]);
    return rise - margin::distance * ruler_(from, to);
  }

 private:
  const Ruler& ruler_;
  Vertex bottom_;
  int axis_ = 0;
  std::vector<double> slopes_;
};

}  // namespace

std::vector<Edge> path_along_line(const Ruler& ruler, double stretch) {
  constexpr int sample_size = 32;
  const Vertex bottom = farthest_from(ruler, 0);
  const Vertex top = farthest_from(ruler, bottom);
  if (bottom == top) return {};
  const Height height{ruler, bottom, top};
  // Most inputs fail on a few of their points, and are spared the sort.
  std::vector<Edge> path;
  for (const Vertex step : {1 + ruler.size() / sample_size, 1}) {
    std::vector<std::pair<double, Vertex>> order;
    for (Vertex vertex = 0; vertex < ruler.size(); vertex += step)
      order.emplace_back(height.key(vertex), vertex);
    parallel::sort(order);
    path.clear();
    for (std::size_t i = 1; i < order.size(); ++i) {
      const Edge edge{order[i - 1].second, order[i].second,
                      ruler(order[i - 1].second, order[i].second)};
      if (edge.weight > 0 && edge.weight > stretch * height.least_rise(edge.u, edge.v)) return {};
      path.push_back(edge);
    }
  }
  sort_edges(path);
  return path;
}

}  // namespace spancover
