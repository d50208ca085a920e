// Orders points so that every aligned run of 2^h of them is a compact cell: a balanced k-d tree
// where there are coordinates, and a vantage-point tree where there are none.
#pragma once

#include <bit>

#include "../device/primitives.hpp"
#include "metrics.hpp"

namespace spancover::SPANCOVER_BACKEND {

template <class Metric>
concept HasCoordinates = requires(const Metric& metric) { metric.coordinate(0, 0); };

/// Evenly spaced positions in a run.
struct Sample {
  Count first;
  Count length;
  int size;

  SPANCOVER_HD Sample(Count first_position, Count end, int most)
      : first{first_position},
        length{end - first_position},
        size{static_cast<int>(lesser<Count>(length, most))} {}

  SPANCOVER_HD int operator[](int i) const {
    return static_cast<int>(first +
                            (length == size ? i : (2 * i + 1) * length / (Count{2} * size)));
  }
};

/// The axis along which a sample is widest, or else a point on its rim.
template <class Metric>
SPANCOVER_HD int choose_splitter(const Metric& metric, View<int> order, const Sample& sample) {
  int best = 0;
  double widest = -1;
  const auto consider = [&](int splitter, double width) {
    if (width <= widest) return;
    best = splitter;
    widest = width;
  };
  if constexpr (HasCoordinates<Metric>) {
    for (int axis = 0; axis < metric.dimension; ++axis) {
      double low = infinity;
      double high = -infinity;
      for (int i = 0; i < sample.size; ++i) {
        low = lesser(low, metric.coordinate(order[sample[i]], axis));
        high = greater(high, metric.coordinate(order[sample[i]], axis));
      }
      consider(axis, high - low);
    }
  } else {
    for (int i = 0; i < sample.size; ++i) {
      consider(order[sample[i]], metric.distance(order[sample[i]], order[sample.first]));
    }
  }
  return best;
}

template <class Metric>
SPANCOVER_HD double splitting_key(const Metric& metric, int splitter, int point) {
  if constexpr (HasCoordinates<Metric>) {
    return metric.coordinate(point, splitter) + 0.0;  // A radix sort could tell -0 from 0.
  } else {
    return metric.distance(point, splitter);
  }
}

/// Rearranges `order`, a list of points.
template <class Metric>
void order_spatially(const Executor& executor, Primitives& primitives, Metric metric,
                     Buffer<int>& order) {
  constexpr int sample_size = 64;
  const Count size = order.size();
  Buffer<double> keys{size};
  Buffer<int> splitters{divide_up(size, 4)};
  const auto key = keys.view();
  const auto splitter = splitters.view();
  for (auto length = static_cast<Count>(std::bit_ceil<std::uint64_t>(size)); length >= 4;
       length /= 2) {
    const auto points = order.view();
    const int height = std::countr_zero<std::uint64_t>(length);
    executor.for_each(divide_up(size, length), [=] SPANCOVER_HD(Count run) {
      const Sample sample{run * length, lesser(size, (run + 1) * length), sample_size};
      splitter[run] = choose_splitter(metric, points, sample);
    });
    executor.for_each(size, [=] SPANCOVER_HD(Count i) {
      key[i] = splitting_key(metric, splitter[i >> height], points[i]);
    });
    primitives.sort_runs(keys, order, length);
  }
}

}  // namespace spancover::SPANCOVER_BACKEND
