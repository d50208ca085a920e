#pragma once

#include "ball_tree.hpp"

namespace spancover::SPANCOVER_BACKEND {

inline Buffer<int> identity(const Executor& executor, int size) {
  Buffer<int> numbers{size};
  const auto number = numbers.view();
  executor.for_each(size, [=] SPANCOVER_HD(Count i) { number[i] = static_cast<int>(i); });
  return numbers;
}

/// Some points of a metric, renumbered in spatial order, with their ball tree.
template <class Metric>
struct OrderedPoints {
  static constexpr int finest_cell = 4;

  BatchStarts batch;
  Buffer<int> names;  ///< The old number of each point.
  typename Metric::Storage storage;
  Metric metric;
  Buffer<double> radii;
  Buffer<Ball> balls;
  BallTree tree;

  OrderedPoints(const Executor& executor, Primitives& primitives, const Metric& old,
                const BatchStarts& old_batch, Buffer<int> chosen)
      : batch{executor, old_batch, chosen},
        names{ordered(executor, primitives, old, std::move(chosen))},
        metric{old.reordered(executor, names, storage)},
        radii{names.size()} {
    executor.fill(radii, 0.0);
    tree = build_ball_tree(executor, metric, radii, balls);
  }

 private:
  Buffer<int> ordered(const Executor& executor, Primitives& primitives, const Metric& old,
                      Buffer<int> chosen) const {
    order_spatially(executor, primitives, old, chosen, batch.view(), finest_cell);
    return chosen;
  }
};

}  // namespace spancover::SPANCOVER_BACKEND
