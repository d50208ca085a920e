// Seeded inputs.
#pragma once

#include <spancover/spancover.hpp>
#include <string>
#include <vector>

namespace spancover::test {

template <class T>
struct Named {
  std::string name;
  T value;
};

Points cloud(Vertex count, int dimension, std::uint64_t seed, Metric metric = Metric::euclidean);
Points spiral(Vertex count);
/// A unit square, turned into this many dimensions. It is cloud(count, 2, 1) seen from elsewhere.
Points sheet(Vertex count, int dimension);
/// Places all over the Earth, with crowds at the poles and along the date line.
Points globe(Vertex count);
/// d(0, i) = 1.5^i and d(i, j) = 1.5^i + 1.5^j, on which greedy builds a star.
Points star_metric(Vertex count);

/// A few crowds of very different widths, each of which grows denser towards its heart.
Points nested_knots(Vertex count, int dimension, std::uint64_t seed);

/// Euclidean inputs that are hard in some way.
std::vector<Named<Points>> awkward_points();
/// One input for each other kind of distance.
std::vector<Named<Input>> other_metrics();

Graph grid_graph(int side);
Graph path_graph(Vertex count);
Graph cycle_graph(Vertex count);
Graph exponential_star(Vertex count, double ratio);
Graph geometric_graph(Vertex count, std::uint64_t seed);
Graph random_graph(Vertex count, int edges, std::uint64_t seed);
/// The apex is the last vertex. The rim's edges weigh one to two times `rim`, and the spokes
/// about 1.
Graph wheel_graph(Vertex spokes, double rim);
/// A grid with gaps, whose weights are small whole numbers, with some of 0 and some tiny ones.
Graph uneven_grid(int side, std::uint64_t seed);
/// With zero weights, loops, parallel arcs, isolated vertices and several components.
Graph messy_graph();

}  // namespace spancover::test
