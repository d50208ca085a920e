// The Yao graph, which joins each point to the nearest in each cone: bench_yao POINTS EDGES
// A cone is an orthant and the axis along which its vectors go farthest, so there are 8 in the
// plane and 24 in space. Prints the seconds of the construction alone, on one thread.
#include <algorithm>
#include <cmath>
#include <iostream>
#include <numeric>
#include <spancover/spancover.hpp>

#include "timing.hpp"

namespace {

using spancover::Vertex;

constexpr int most_axes = 3;
using Place = std::array<double, most_axes>;

struct Box {
  Place low;
  Place high;
};

/// A k-d tree in one array: the middle of each range is its root, and has the box of the range.
class ConeSearch {
 public:
  explicit ConeSearch(const spancover::Points& points)
      : points_{points}, order_(points.size()), boxes_(points.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    split(0, points.size());
  }

  void add_edges_of(Vertex apex, std::vector<spancover::Edge>& edges) {
    nearest_.fill({apex, apex, std::numeric_limits<double>::infinity()});
    apex_ = place(apex);
    visit(0, points_.size());
    std::ranges::copy_if(nearest_, std::back_inserter(edges),
                         [](const auto& edge) { return edge.u != edge.v; });
  }

 private:
  [[nodiscard]] Place place(Vertex vertex) const {
    Place own{};
    std::ranges::copy(points_.row(vertex), own.begin());
    return own;
  }

  static int widest_axis(const Box& box) {
    return std::ranges::max({0, 1, 2}, {},
                            [&](int axis) { return box.high[axis] - box.low[axis]; });
  }

  void split(int first, int end) {
    if (first == end) return;
    const int middle = std::midpoint(first, end);
    Box& box = boxes_[middle] = {place(order_[first]), place(order_[first])};
    for (int i = first; i < end; ++i) {
      std::ranges::transform(box.low, place(order_[i]), box.low.begin(), std::ranges::min);
      std::ranges::transform(box.high, place(order_[i]), box.high.begin(), std::ranges::max);
    }
    std::ranges::nth_element(order_.begin() + first, order_.begin() + middle, order_.begin() + end,
                             {},
                             [&, axis = widest_axis(box)](Vertex own) { return place(own)[axis]; });
    split(first, middle);
    split(middle + 1, end);
  }

  /// Calls `gain(a cone's edge, distance)` where part of the box is nearer than that edge's end,
  /// until it returns true.
  template <class F>
  bool any_gain(const Box& box, F gain) {
    for (int orthant = 0; orthant < 1 << most_axes; ++orthant) {
      Box part{};  // Mirrored into the positive orthant.
      bool is_empty = false;
      for (int axis = 0; axis < most_axes && !is_empty; ++axis) {
        const double low = box.low[axis] - apex_[axis];
        const double high = box.high[axis] - apex_[axis];
        const bool is_negative = ((orthant >> axis) & 1) != 0;
        is_empty = is_negative ? low >= 0 : high < 0;
        part.low[axis] = std::max(0.0, is_negative ? -high : low);
        part.high[axis] = is_negative ? -low : high;
      }
      if (is_empty) continue;
      const auto [x, y, z] = part.low;
      const double distance = std::sqrt(x * x + y * y + z * z);
      for (int axis = 0; axis < points_.dimension(); ++axis) {
        spancover::Edge& edge = nearest_[most_axes * orthant + axis];
        if (part.high[axis] >= std::ranges::max(part.low) && distance < edge.weight &&
            gain(edge, distance))
          return true;
      }
    }
    return false;
  }

  void visit(int first, int end) {
    const int middle = std::midpoint(first, end);
    if (first == end || !any_gain(boxes_[middle], [](const auto&, double) { return true; })) return;
    const Place own = place(order_[middle]);
    any_gain({own, own}, [&](spancover::Edge& edge, double distance) {
      if (distance > 0) edge = {edge.u, order_[middle], distance};
      return false;
    });
    const int axis = widest_axis(boxes_[middle]);
    for (const bool is_near : {true, false})
      (apex_[axis] < own[axis]) == is_near ? visit(first, middle) : visit(middle + 1, end);
  }

  spancover::Points points_;
  std::vector<Vertex> order_;
  std::vector<Box> boxes_;
  Place apex_{};
  std::array<spancover::Edge, most_axes << most_axes> nearest_{};
};

}  // namespace

int main(int count, char** words) try {
  if (count != 3) throw std::invalid_argument{"usage: bench_yao POINTS EDGES"};
  const spancover::Points points = spancover::read_points(words[1]);
  if (points.dimension() > most_axes) throw std::invalid_argument{"too many dimensions"};
  spancover::Graph graph{points.size()};
  const double time = seconds_for([&] {
    ConeSearch search{points};
    for (Vertex apex = 0; apex < points.size(); ++apex) search.add_edges_of(apex, graph.edges);
  });
  spancover::write_edges(spancover::simplify(graph), words[2]);
  std::cout << "{\"seconds\": " << time << "}\n";
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
