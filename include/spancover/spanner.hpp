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

/// One graph, with a spanner for each cloud and no edge between two. `batch` has each row's cloud,
/// in rising order. The clouds are built together, so a cloud's edges can depend on the others.
Spanner build_batch_spanner(const Points& points, std::span<const std::int64_t> batch,
                            const Options& options = {});

/// Rows of coordinates in the memory of the current CUDA device.
struct DevicePoints {
  const double* coordinates = nullptr;
  Vertex size = 0;
  int dimension = 0;
  Metric metric = Metric::euclidean;
  const float* floats = nullptr;  ///< In place of `coordinates`.
  int stride = 0;  ///< The numbers from one row's start to the next, if that is above `dimension`.

  static DevicePoints from_floats(const float* floats, Vertex size, int dimension, int stride = 0,
                                  Metric metric = Metric::euclidean) {
    return {nullptr, size, dimension, metric, floats, stride};
  }

  [[nodiscard]] int row_stride() const { return stride != 0 ? stride : dimension; }
};

/// Waits for the device. The host takes a copy of the points, so that any metric and back end can
/// be used; build_spanner_on_device() takes none.
Spanner build_spanner(const DevicePoints& points, const Options& options = {});

/// The textbook greedy spanner, as a reference. One thread; quadratic time for points.
Spanner build_greedy_spanner(const Input& input, const Options& options = {});

}  // namespace spancover
