#pragma once

#include <spancover/graph.hpp>
#include <spancover/options.hpp>
#include <spancover/points.hpp>

namespace spancover {

/// A graph in which every pair has a path of at most `stretch` times its distance in the input.
struct Spanner : Graph {
  double stretch = 1;
  Backend backend = Backend::cpu;  ///< The one that built it.
  /// Of the run that built it; zeros if it was loaded, or built by the greedy algorithm.
  Profile profile{};
  std::int64_t peak_device_bytes = 0;  ///< 0 unless a GPU built it.
};

/// A light, sparse spanner, close to the greedy one. For a graph, the greedy spanner. The stretch
/// is proved; weight and degree are only measured, and docs/algorithms.md says what bounds them.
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
