#pragma once

#include <spancover/graph.hpp>
#include <spancover/options.hpp>
#include <spancover/points.hpp>

namespace spancover {

/// A graph in which every pair has a path of at most `stretch` times its distance in the input.
struct Spanner : Graph {
  double stretch = 1;
  Backend backend = Backend::cpu;  ///< The one that built it.
};

/// A light spanner of bounded degree, close to the greedy one. For a graph, the greedy spanner.
Spanner build_spanner(const Input& input, const Options& options = {});

/// Rows of coordinates in the memory of the current CUDA device.
struct DevicePoints {
  const double* coordinates = nullptr;
  Vertex size = 0;
  int dimension = 0;
  Metric metric = Metric::euclidean;
};

/// Waits for the device, then uses the points where they are; the host gets a copy, to check them
/// and to weigh the edges.
Spanner build_spanner(const DevicePoints& points, const Options& options = {});

/// The textbook greedy spanner, as a reference. One thread; quadratic time for points.
Spanner build_greedy_spanner(const Input& input, const Options& options = {});

}  // namespace spancover
