// A caller's own metric on the device. This header instantiates the whole pipeline, so it needs the
// target spancover::device. Compiled by nvcc it runs on the GPU; by a host compiler, on TBB.
#pragma once

#include <spancover/cuda/resident_edges.hpp>
#include <spancover/on_device.hpp>

namespace spancover {
namespace SPANCOVER_BACKEND {

/// Device memory for a functor's data: hand the functor a DeviceBuffer's view().
template <class T>
using DeviceBuffer = Buffer<T>;
template <class T>
using DeviceView = View<T>;

/// `distance(u, v)` is a `const` member marked SPANCOVER_HD that returns a double. It must be a
/// metric, which is not checked. Of the options, stretch, effort, memory, max_edges and progress
/// apply. The edges stay in the memory of the back end that this is compiled for.
template <class Distance>
DeviceSpanner build_functor_spanner_on_device(Vertex size, Distance distance,
                                              const Options& options = {}) {
  if (!(options.stretch > 1) || size < 0)
    throw InputError{"the stretch must be above 1, and the size at least 0"};
  device::Job job{.stretch = options.stretch,
                  .pace = device::pace_for(options.effort),
                  .scratch_bytes = options.memory,
                  .max_edges = edge_limit(options, size)};
  job.report = [&](const char* phase, double fraction) {
    if (options.progress && !options.progress({phase, fraction})) throw Cancelled{};
  };
  const Executor executor;
  const EdgeKeys edges =
      size > 1 ? run_pipeline_on_functor(executor, size, distance, job) : EdgeKeys{};
  return weigh_on_device(executor, edges, distance, size, options.stretch);
}

/// The same, with the edges on the host.
template <class Distance>
Spanner build_device_spanner(Vertex size, Distance distance, const Options& options = {}) {
  Spanner spanner = to_host(build_functor_spanner_on_device(size, distance, options));
  spanner.edges = simplify({size, std::move(spanner.edges)}).edges;  // It refuses a bad weight.
  return spanner;
}

}  // namespace SPANCOVER_BACKEND

using SPANCOVER_BACKEND::build_device_spanner;
using SPANCOVER_BACKEND::build_functor_spanner_on_device;
using SPANCOVER_BACKEND::DeviceBuffer;
using SPANCOVER_BACKEND::DeviceView;

}  // namespace spancover
