#include "space/dimension.hpp"

#include <algorithm>
#include <cmath>
#include <spancover/detail/scheduler.hpp>

#include "core/random.hpp"
#include "graph/search.hpp"

namespace spancover {
namespace {

constexpr int centre_count = 64;
constexpr int ball_size = 48;

/// If a ball of radius r holds about r^d points, this is the likeliest d (Levina and Bickel).
double growth_rate(std::vector<double> distances) {
  std::erase(distances, 0.0);
  const int size = std::min(ball_size, count_of(distances));
  if (size < 3) return 0;
  std::ranges::partial_sort(distances, distances.begin() + size);
  double sum = 0;
  for (int i = 0; i + 1 < size; ++i) sum += std::log(distances[size - 1] / distances[i]);
  return sum > 0 ? (size - 2) / sum : infinity;
}

/// The median over a sample of centres, but no more than n points can have.
template <class F>
double median_rate(Vertex size, F distances_from) {
  if (size < 2) return 0;
  std::vector<double> rates(centre_count);
  parallel::for_each(centre_count, [&](int i) {
    rates[i] = growth_rate(distances_from(Random(0, i).below(size)));
  });
  std::ranges::sort(rates);
  return std::min(rates[centre_count / 2], std::log2(size));
}

double estimate_dimension(const Graph& graph) {
  const Adjacency lists{graph};
  return median_rate(graph.vertex_count, [&](Vertex centre) {
    Search search{graph.vertex_count};
    search.start(centre);
    std::vector<double> distances;
    for (Vertex at = search.step(lists); at != no_vertex && count_of(distances) <= 2 * ball_size;
         at = search.step(lists)) {
      distances.push_back(search.distance(at));
    }
    return distances;
  });
}

}  // namespace

double estimate_dimension(const Ruler& ruler, int most_points) {
  // Thinning at random keeps the rate, and a regular stride would not on a scanned grid.
  const bool is_thinned = ruler.size() > most_points;
  return median_rate(ruler.size(), [&](Vertex centre) {
    Random random{1};
    std::vector<double> distances(std::min(ruler.size(), most_points));
    for (int i = 0; i < count_of(distances); ++i) {
      distances[i] = ruler(centre, is_thinned ? random.below(ruler.size()) : i);
    }
    return distances;
  });
}

double estimate_doubling_dimension(const Input& input, const WarningCallback& warn) {
  if (const auto* graph = graph_of(input)) return estimate_dimension(simplify(*graph));
  const Ruler ruler{input, warn};
  return estimate_dimension(ruler.subset(ruler.usable()));
}

double estimate_forced_share(const Ruler& ruler, double stretch) {
  constexpr int trials = 128;
  Random random{2};
  int forced = 0;
  for (int trial = 0; trial < trials; ++trial) {
    const Vertex u = random.below(ruler.size());
    const Vertex v = random.below(ruler.size());
    const double allowed = std::min(stretch * ruler(u, v), std::numeric_limits<double>::max());
    bool is_served = allowed == 0;
    for (Vertex w = 0; w < ruler.size() && !is_served; ++w) {
      is_served = w != u && w != v && ruler(u, w) + ruler(w, v) <= allowed;
    }
    forced += is_served ? 0 : 1;
  }
  return static_cast<double>(forced) / trials;
}

}  // namespace spancover
