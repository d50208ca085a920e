// Orders points so that every aligned run of 2^h of them is a compact cell: a balanced k-d tree
// where there are coordinates, and a vantage-point tree where there are none.
#pragma once

#include <bit>

#include "../device/primitives.hpp"
#include "batch.hpp"
#include "metrics.hpp"

namespace spancover::SPANCOVER_BACKEND {

template <class Metric>
concept HasCoordinates = requires(const Metric& metric) { metric.coordinate(0, 0); };

template <HasCoordinates Metric>
struct IsFinite {
  Metric metric;

  SPANCOVER_HD bool operator()(int point) const {
    bool all = true;
    for (int axis = 0; axis < metric.dimension; ++axis)
      all &= std::fabs(metric.coordinate(point, axis)) < infinity;
    return all;
  }
};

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

/// How a run is split: along an axis, or by the distance from a point.
struct Splitter {
  int axis_or_point;
  double pivot;  ///< A value near the middle. Keys are differences from it, to keep their digits.
  Slice moved;   ///< The points of the one cloud that lies across the run's middle.
};

template <class Metric>
SPANCOVER_HD double value_along(const Metric& metric, int axis_or_point, int point) {
  if constexpr (HasCoordinates<Metric>) {
    return metric.coordinate(point, axis_or_point);
  } else {
    return metric.distance(point, axis_or_point);
  }
}

inline constexpr int splitter_sample = 64;

/// The axis along which a sample is widest, or else a point on its rim.
template <class Metric>
SPANCOVER_HD Splitter choose_splitter(const Metric& metric, View<int> order, Slice moved) {
  const Sample sample{moved.first, moved.end, splitter_sample};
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
  const auto value = [&](int i) { return value_along(metric, best, order[sample[i]]); };
  const double a = value(sample.size / 4);
  const double b = value(sample.size / 2);
  return {best, greater(lesser(a, b), lesser(greater(a, b), value(3 * sample.size / 4))), moved};
}

/// The leading 32 bits of a double, as a number that orders as the double does.
SPANCOVER_HD inline std::uint32_t ordered_bits(double value) {
  const auto bits = static_cast<std::uint32_t>(std::bit_cast<std::uint64_t>(value) >> 32U);
  return bits >> 31U != 0 ? ~bits : bits | 1U << 31U;
}

/// Rearranges `order`, a list of points, down to cells of `finest`. `batch` is that list's.
template <class Metric>
void order_spatially(const Executor& executor, Primitives& primitives, Metric metric,
                     Buffer<int>& order, BatchView batch, int finest) {
  const Count size = order.size();
  Buffer<std::uint64_t> keys{size};
  Buffer<Splitter> splitters{divide_up(size, finest)};
  const auto key = keys.view();
  const auto splitter = splitters.view();
  for (auto length = static_cast<Count>(std::bit_ceil<std::uint64_t>(size)); length > finest;
       length /= 2) {
    const auto points = order.view();
    const int height = std::countr_zero<std::uint64_t>(length);
    const auto choose = [=] SPANCOVER_HD(Count run) {
      const Count first = run * length;
      const auto middle = static_cast<int>(lesser(first + length / 2, size - 1));
      splitter[run] =
          choose_splitter(metric, points, batch.cloud_of(middle).cut(first, first + length));
    };
    executor.for_each(divide_up(size, length), choose, 60 * lesser<Count>(length, splitter_sample));
    executor.for_each(size, [=] SPANCOVER_HD(Count i) {
      const Splitter own = splitter[i >> height];
      // The sort is stable, so the other clouds stay where they are.
      std::uint32_t rank = i < own.moved.first ? 0 : ~0U;
      if (own.moved.holds(static_cast<int>(i)))
        rank = ordered_bits(value_along(metric, own.axis_or_point, points[i]) - own.pivot);
      key[i] = pack_key(i >> height, rank);
    });
    primitives.sort_runs(keys, order, length);
  }
}

}  // namespace spancover::SPANCOVER_BACKEND
