// Weighs a spanner's edges where they were found, and leaves them there.
#pragma once

#include <spancover/on_device.hpp>

#include "pipeline.hpp"

namespace spancover::SPANCOVER_BACKEND {

struct ResidentEdges {
  Buffer<std::int64_t> index;
  Buffer<double> weights;
};

/// Returns once the device is done, so the arrays are ready for any stream.
template <class Distance>
DeviceSpanner weigh_on_device(const Executor& executor, const EdgeKeys& edges, Distance distance,
                              int size, double stretch) {
  const Count count = edges.size();
  const auto arrays = std::make_shared<ResidentEdges>(
      ResidentEdges{Buffer<std::int64_t>{4 * count}, Buffer<double>{2 * count}});
  const auto keys = edges.view();
  const auto tails = arrays->index.view();
  const auto heads = tails.from(2 * count);
  const auto weights = arrays->weights.view();
  executor.for_each(count, [=] SPANCOVER_HD(Count i) {
    const int u = high_half(keys[i]);
    const int v = low_half(keys[i]);
    tails[i] = heads[count + i] = u;
    heads[i] = tails[count + i] = v;
    weights[i] = weights[count + i] = distance(u, v);
  });
  Executor::finish();
  return {.vertex_count = size,
          .edge_count = count,
          .edge_index = arrays->index.begin().get(),
          .edge_weight = arrays->weights.begin().get(),
          .stretch = stretch,
          .backend = is_gpu ? Backend::cuda : Backend::cpu,
          .profile = executor.profile(),
          .peak_device_bytes = is_gpu ? peak_bytes() : 0,
          .owner = arrays};
}

}  // namespace spancover::SPANCOVER_BACKEND
