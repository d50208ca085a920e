// A vertex's distances from a few far-apart landmarks serve as its coordinates in a k-d tree.
#include "graph/near_order.hpp"

#include <array>
#include <bit>

#include "graph/search.hpp"

namespace spancover {
namespace {

constexpr int landmark_count = 4;

struct Bearing {
  std::array<double, landmark_count> distances;
  Vertex vertex;
};

void order_bearings(std::span<Bearing> bearings) {
  constexpr std::size_t finest = 8;
  if (bearings.size() <= finest) return;
  const auto spread = [&](int axis) {
    const auto [low, high] =
        std::ranges::minmax(bearings, {}, [&](const Bearing& own) { return own.distances[axis]; });
    return high.distances[axis] - low.distances[axis];
  };
  const int axis = std::ranges::max(numbers_below(landmark_count), {}, spread);
  const std::size_t half = std::bit_floor(bearings.size() - 1);
  std::ranges::nth_element(
      bearings, bearings.begin() + static_cast<std::ptrdiff_t>(half), {},
      [&](const Bearing& own) { return std::pair{own.distances[axis], own.vertex}; });
  order_bearings(bearings.first(half));
  order_bearings(bearings.subspan(half));
}

}  // namespace

std::vector<Vertex> order_by_nearness(const Adjacency& graph) {
  std::vector<Vertex> order;
  std::vector<bool> is_ordered(graph.size());
  Search search{graph.size()};
  for (Vertex first = 0; first < graph.size(); ++first) {
    if (is_ordered[first]) continue;
    search.start(first);
    search.finish(graph, infinity);
    std::vector<Bearing> part;
    std::vector<double> gaps;  // To the nearest landmark, or at first to the first vertex.
    for (const Vertex vertex : search.touched()) {
      part.push_back({{}, vertex});
      gaps.push_back(search.distance(vertex));
      is_ordered[vertex] = true;
    }
    for (int axis = 0; axis < landmark_count; ++axis) {
      search.start(part[std::ranges::max_element(gaps) - gaps.begin()].vertex);
      search.finish(graph, infinity);
      for (std::size_t i = 0; i < part.size(); ++i) {
        part[i].distances[axis] = search.distance(part[i].vertex);
        gaps[i] = std::min(axis == 0 ? infinity : gaps[i], part[i].distances[axis]);
      }
    }
    order_bearings(part);
    for (const Bearing& own : part) order.push_back(own.vertex);
  }
  return order;
}

}  // namespace spancover
