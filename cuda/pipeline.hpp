// The whole construction, for any metric: order, copies, rounds.
#pragma once

#include "job.hpp"
#include "spanner/rounds.hpp"
#include "spatial/nearest.hpp"

namespace spancover::SPANCOVER_BACKEND {

inline Buffer<int> identity(const Executor& executor, int size) {
  Buffer<int> numbers{size};
  const auto number = numbers.view();
  executor.for_each(size, [=] SPANCOVER_HD(Count i) { number[i] = static_cast<int>(i); });
  return numbers;
}

/// Some of the input's points, renumbered in spatial order, with their ball tree.
template <class Metric>
struct Layout {
  Buffer<int> names;  ///< The input's number for each point.
  typename Metric::Storage storage;
  Metric metric;
  Buffer<Ball> balls;
  BallTree tree;
  Buffer<double> nearest;  ///< See NearestLater.
  Buffer<int> partners;
};

template <class Metric>
Layout<Metric> lay_out(const Executor& executor, Primitives& primitives, const Metric& input,
                       Buffer<int> names) {
  order_spatially(executor, primitives, input, names);
  const auto size = static_cast<int>(names.size());
  typename Metric::Storage storage;
  const Metric metric = input.reordered(executor, names, storage);
  Buffer<Ball> balls;
  const BallTree tree = build_ball_tree(executor, metric, size, balls);
  Buffer<double> nearest{size};
  Buffer<int> partners{size};
  executor.for_each_team(divide_up(size, lane_count), Executor::team_count(),
                         NearestLater<Metric>{metric, tree, nearest.view(), partners.view()});
  return {std::move(names),   std::move(storage), metric, std::move(balls), tree,
          std::move(nearest), std::move(partners)};
}

/// Turns keys of renumbered points into the input's edges.
inline std::vector<device::Link> name_edges(const Executor& executor, Primitives& primitives,
                                            View<int> names, Buffer<std::uint64_t> keys) {
  const auto unnamed = keys.view();
  executor.for_each(keys.size(), [=] SPANCOVER_HD(Count i) {
    const int u = names[high_half(unnamed[i])];
    const int v = names[low_half(unnamed[i])];
    unnamed[i] = pack_key(lesser(u, v), greater(u, v));
  });
  primitives.sort(keys);
  Buffer<device::Link> links{keys.size()};
  const auto key = keys.view();
  const auto link = links.view();
  executor.for_each(keys.size(),
                    [=] SPANCOVER_HD(Count i) { link[i] = {high_half(key[i]), low_half(key[i])}; });
  return links.download();
}

/// Chains the copies of each point, and leaves only the last of each in the layout.
template <class Metric>
std::vector<device::Link> remove_copies(const Executor& executor, Primitives& primitives,
                                        const Metric& input, Layout<Metric>& layout) {
  const auto nearest = layout.nearest.view();
  const auto partners = layout.partners.view();
  const auto names = layout.names.view();
  Buffer<int> chosen;
  const auto is_copy = [=] SPANCOVER_HD(int i) -> bool { return nearest[i] == 0; };
  primitives.select(layout.tree.size, is_copy, chosen);
  if (chosen.size() == 0) return {};

  Buffer<device::Link> links{chosen.size()};
  const auto link = links.view();
  const auto copy = chosen.view();
  executor.for_each(links.size(), [=] SPANCOVER_HD(Count i) {
    link[i] = {names[copy[i]], names[partners[copy[i]]]};
  });
  std::vector<device::Link> copies = links.download();

  const auto is_last = [=] SPANCOVER_HD(int i) -> bool { return nearest[i] != 0; };
  primitives.select(layout.tree.size, is_last, chosen);
  Buffer<int> distinct;
  gather(executor, names, chosen, distinct);
  layout = lay_out(executor, primitives, input, std::move(distinct));
  return copies;
}

/// `size` must be at least 1.
template <class Metric>
device::Result run_pipeline(const Executor& executor, const Metric& input, int size,
                            const device::Job& job) {
  Primitives primitives;
  device::Result result;
  job.report("ordering", 0);
  Layout<Metric> layout = lay_out(executor, primitives, input, identity(executor, size));
  result.copies = remove_copies(executor, primitives, input, layout);
  if (layout.tree.size < 2) return result;

  job.report("spanner", 0);
  const double diameter = 2 * layout.balls.read(1).radius;
  Buffer<std::uint64_t> edges =
      Rounds<Metric>{executor, primitives, layout.metric, layout.tree, layout.nearest.view(), job}
          .run(diameter);
  result.edges = name_edges(executor, primitives, layout.names.view(), std::move(edges));
  return result;
}

/// For a metric given as a functor that this back end can call.
template <class Distance>
device::Result run_pipeline_on_functor(int size, Distance distance, const device::Job& job) {
  const Executor executor{job.shuffle};
  const Buffer<int> names = identity(executor, size);
  return run_pipeline(executor, FunctorMetric<Distance>{distance, names.view()}, size, job);
}

}  // namespace spancover::SPANCOVER_BACKEND
