#include "support/shapes.hpp"

#include <cmath>
#include <numbers>

#include "core/random.hpp"
#include "support/brute_force.hpp"

namespace spancover::test {
namespace {

template <class F>
Points tabulate(Vertex count, int dimension, F coordinate, Metric metric = Metric::euclidean) {
  std::vector<double> rows;
  for (Vertex i = 0; i < count; ++i) {
    for (int axis = 0; axis < dimension; ++axis) rows.push_back(coordinate(i, axis));
  }
  return {rows, dimension, metric};
}

double on_circle(double turns, int axis) {
  return std::cos((turns - axis / 4.0) * 2 * std::numbers::pi);
}

}  // namespace

Points cloud(Vertex count, int dimension, std::uint64_t seed, Metric metric) {
  Random random{seed};
  return tabulate(count, dimension, [&](int, int) { return random.unit(); }, metric);
}

Points nested_knots(Vertex count, int dimension, std::uint64_t seed) {
  Random random{seed};
  const Points hearts = cloud(2 + random.below(10), dimension, seed + 1);
  std::vector<double> widths(hearts.size());
  for (double& width : widths) width = std::pow(1e-9, random.unit());
  int knot = 0;
  double width = 0;
  return tabulate(count, dimension, [&](int /*point*/, int axis) {
    if (axis == 0) {
      knot = random.below(hearts.size());
      width = widths[knot] * std::pow(1e-4, random.unit());
    }
    return hearts.row(knot)[axis] + width * (random.unit() - 0.5);
  });
}

Points spiral(Vertex count) {
  return tabulate(count, 2, [](int i, int axis) {
    return std::pow(0.93, i) * (axis == 0 ? std::cos(2.399963 * i) : std::sin(2.399963 * i));
  });
}

Points sheet(Vertex count, int dimension) {
  const Points flat = cloud(count, 2, 1);
  return tabulate(count, dimension, [&](int i, int axis) {
    const double turns = 1.0 * axis / dimension;
    return (flat.row(i)[0] * on_circle(turns, 0) + flat.row(i)[1] * on_circle(turns, 1)) *
           std::sqrt(2.0 / dimension);
  });
}

Points globe(Vertex count) {
  Random random{5};
  const auto coordinate = [&](int i, int axis) {
    const double side = random.unit() < 0.5 ? -1 : 1;
    if (i < 2) return axis == 0 ? 90.0 - 180 * i : 0.0;
    const bool is_crowded = i % 4 == axis;
    return side * (axis == 0 ? 90 : 180) * (1 - random.unit() * (is_crowded ? 0.01 : 1));
  };
  return tabulate(count, 2, coordinate, Metric::great_circle);
}

Points star_metric(Vertex count) {
  const auto arm = [](int i) { return i == 0 ? 0 : std::pow(1.5, i); };
  return tabulate(
      count, count, [&](int i, int j) { return i == j ? 0 : arm(i) + arm(j); }, Metric::matrix);
}

std::vector<Named<Points>> awkward_points() {
  const Points base = cloud(600, 2, 1);
  const auto changed = [&](auto change) {
    return tabulate(600, 2, [&](int i, int axis) { return change(i, base.row(i)[axis]); });
  };
  return {
      {"one point", cloud(1, 2, 0)},
      {"two points", cloud(2, 3, 0)},
      {"only copies", tabulate(70, 2, [](int, int) { return 3.0; })},
      {"line", tabulate(400, 3, [](int i, int axis) { return 0.1 * i * (axis + 1); })},
      {"circle", tabulate(700, 2, [](int i, int axis) { return on_circle(i / 700.0, axis); })},
      {"grid", generate_points("grid", 900)},
      {"grid in space", generate_points("grid", 512, {.dimension = 3})},
      {"two rows",
       tabulate(800, 2, [](int i, int axis) { return axis == 0 ? i % 400 : 300 * (i / 400); })},
      {"two rows far apart",
       tabulate(600, 2, [](int i, int axis) { return axis == 0 ? i % 300 : 100'000 * (i / 300); })},
      {"500 copies", changed([](int i, double x) { return i % 6 == 0 ? x : 0.5; })},
      {"outlier", changed([](int i, double x) { return i == 77 ? 1e12 : x; })},
      {"two clouds 1e12 apart", changed([](int i, double x) { return x + (i % 2) * 1e12; })},
      {"offset", changed([](int, double x) { return x + 5e6; })},
      {"huge", changed([](int, double x) { return x * 1e149; })},
      {"tiny", changed([](int, double x) { return x * 1e-140; })},
      {"missing rows", changed([](int i, double x) { return i % 3 == 0 ? std::nan("") : x; })},
      {"circle and its centre",
       tabulate(900, 2, [](int i, int axis) { return i == 899 ? 0 : on_circle(i / 899.0, axis); })},
      {"sphere", generate_points("sphere", 900)},
      {"clusters", generate_points("clusters", 900, {.dimension = 3, .seed = 2})},
      {"one dimension", cloud(300, 1, 3)},
      {"plane", cloud(1200, 2, 4)},
      {"space", cloud(800, 3, 5)},
  };
}

std::vector<Named<Input>> other_metrics() {
  const Matrix roads = all_distances(geometric_graph(250, 9));
  const Points ring = cloud(300, 2, 8);
  const auto on_torus = [ring](Vertex u, Vertex v) {
    const auto gap = [&](int axis) {
      return std::remainder(ring.row(u)[axis] - ring.row(v)[axis], 1.0);
    };
    return std::hypot(gap(0), gap(1));
  };
  return {
      {"manhattan", cloud(400, 2, 6, Metric::manhattan)},
      {"chebyshev", cloud(300, 3, 7, Metric::chebyshev)},
      {"great-circle", globe(500)},
      {"matrix", tabulate(
                     250, 250, [&](int i, int j) { return roads[std::min(i, j)][std::max(i, j)]; },
                     Metric::matrix)},
      {"matrix with copies",
       tabulate(
           90, 90, [](int i, int j) { return std::abs(i % 30 - j % 30); }, Metric::matrix)},
      {"five dimensions", cloud(200, 5, 8)},
      {"sheet in 128 dimensions", sheet(400, 128)},
      {"custom", CustomMetric{300, on_torus}},
  };
}

Graph grid_graph(int side) {
  Graph graph{side * side};
  for (Vertex v = 0; v < graph.vertex_count; ++v) {
    if (v % side > 0) graph.edges.push_back({v - 1, v, 1});
    if (v >= side) graph.edges.push_back({v - side, v, 1});
  }
  return simplify(graph);
}

Graph wheel_graph(Vertex spokes, double rim) {
  Random random{4};
  Graph graph{spokes + 1};
  for (Vertex u = 0; u < spokes; ++u) {
    graph.edges.push_back({u, spokes, 1 + rim * random.unit()});
    graph.edges.push_back({u, (u + 1) % spokes, rim * (1 + random.unit())});
  }
  return graph;
}

Graph uneven_grid(int side, std::uint64_t seed) {
  Random random{seed};
  Graph graph = grid_graph(side);
  std::erase_if(graph.edges, [&](const Edge& /*edge*/) { return random.below(10) == 0; });
  for (Edge& edge : graph.edges) {
    const int kind = random.below(100);
    edge.weight = kind < 3 ? 1e-7 * random.unit() : kind < 8 ? 0 : 1 + kind % 3;
  }
  return graph;
}

Graph path_graph(Vertex count) {
  Graph graph{count};
  for (Vertex v = 1; v < count; ++v) graph.edges.push_back({v - 1, v, 1.0 + v % 3});
  return graph;
}

Graph cycle_graph(Vertex count) {
  Graph graph = path_graph(count);
  graph.edges.push_back({0, count - 1, 1});
  return simplify(graph);
}

Graph exponential_star(Vertex count, double ratio) {
  Graph graph{count};
  for (Vertex v = 1; v < count; ++v) graph.edges.push_back({0, v, std::pow(ratio, v)});
  return graph;
}

Graph geometric_graph(Vertex count, std::uint64_t seed) {
  const Matrix distances = input_distances(cloud(count, 2, seed));
  Graph graph{count};
  for (Vertex u = 0; u < count; ++u) {
    for (Vertex v = u + 1; v < count; ++v) {
      if (distances[u][v] < 2.1 / std::sqrt(count)) graph.edges.push_back({u, v, distances[u][v]});
    }
  }
  return graph;
}

Graph random_graph(Vertex count, int edges, std::uint64_t seed) {
  Random random{seed};
  Graph graph{count};
  for (int i = 0; i < edges; ++i)
    graph.edges.push_back({random.below(count), random.below(count), 1 + random.unit()});
  return graph;
}

Graph messy_graph() {
  Graph graph = random_graph(120, 130, 3);
  for (int i = 0; i < 20; ++i) {
    const Edge edge = graph.edges[i];
    graph.edges.insert(graph.edges.end(),
                       {{edge.v, edge.u, edge.weight * (i % 3)}, {edge.u, edge.u, 2}});
  }
  graph.edges.insert(graph.edges.end(), {{1, 2, 0}, {2, 3, 0}, {3, 1, 0}});
  return graph;
}

}  // namespace spancover::test
