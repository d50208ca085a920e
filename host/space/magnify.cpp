#include "space/magnify.hpp"

#include <fmt/format.h>

#include <cmath>
#include <spancover/error.hpp>

#include "core/numbers.hpp"

namespace spancover {

int magnification(double least, double most) {
  constexpr double smallest_length = 1e-280;
  if (least >= smallest_length) return 0;
  const int exponent = std::ilogb(smallest_length) - std::ilogb(least) + 1;
  if (std::ldexp(most, exponent) <= largest_weight) return exponent;
  throw InputError{fmt::format(
      "the lengths run from {} to {}, and the limit for their ratio is 1e569", least, most)};
}

int magnification(const Graph& graph) {
  double least = infinity;
  double most = 0;
  for (const Edge& edge : graph.edges) {
    if (edge.weight > 0) least = std::min(least, edge.weight);
    most = std::max(most, edge.weight);
  }
  return magnification(least, most);
}

Graph magnified(Graph graph, int exponent) {
  for (Edge& edge : graph.edges) edge.weight = std::ldexp(edge.weight, exponent);
  return graph;
}

}  // namespace spancover
