// The whole construction, for any metric: order, copies, rounds.
#pragma once

#include "spanner/rounds.hpp"
#include "spatial/nearest.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// Some of the input's points in spatial order, each with its nearest neighbour's distance.
template <class Metric>
struct Survey {
  OrderedPoints<Metric> layout;
  Buffer<double> nearest;
  Buffer<int> copies;

  Survey(const Executor& executor, Primitives& primitives, const Metric& input, Buffer<int> chosen)
      : layout{executor, primitives, input, std::move(chosen)},
        nearest{layout.tree.size},
        copies{layout.tree.size} {
    executor.for_each_warp(
        divide_up(layout.tree.size, lane_count),
        Nearest<Metric>{layout.metric, layout.tree, nearest.view(), copies.view()});
  }
};

/// Turns keys of renumbered points into the input's edges, each once.
inline std::vector<device::Link> name_edges(const Executor& executor, Primitives& primitives,
                                            View<int> names, Buffer<std::uint64_t> keys) {
  const auto unnamed = keys.view();
  executor.for_each(keys.size(), [=] SPANCOVER_HD(Count i) {
    const int u = names[high_half(unnamed[i])];
    const int v = names[low_half(unnamed[i])];
    unnamed[i] = pack_key(lesser(u, v), greater(u, v));
  });
  primitives.sort(keys);
  std::vector<device::Link> links;
  links.reserve(keys.size());
  for (const std::uint64_t key : keys.download()) {
    const device::Link link{high_half(key), low_half(key)};
    if (links.empty() || links.back() != link) links.push_back(link);
  }
  return links;
}

/// Chains the copies of each point, and leaves only the last of each in the survey.
template <class Metric>
std::vector<device::Link> remove_copies(const Executor& executor, Primitives& primitives,
                                        const Metric& input, Survey<Metric>& survey) {
  const auto later = survey.copies.view();
  const auto names = survey.layout.names.view();
  Buffer<int> chosen;
  const auto is_copy = [=] SPANCOVER_HD(int i) -> bool { return later[i] >= 0; };
  primitives.select(survey.layout.tree.size, is_copy, chosen);
  if (chosen.size() == 0) return {};

  Buffer<device::Link> links{chosen.size()};
  const auto link = links.view();
  const auto copy = chosen.view();
  executor.for_each(links.size(), [=] SPANCOVER_HD(Count i) {
    link[i] = {names[copy[i]], names[later[copy[i]]]};
  });
  std::vector<device::Link> copies = links.download();

  const auto is_last = [=] SPANCOVER_HD(int i) -> bool { return later[i] < 0; };
  primitives.select(survey.layout.tree.size, is_last, chosen);
  Buffer<int> distinct;
  gather(executor, names, chosen, distinct);
  survey = {executor, primitives, input, std::move(distinct)};
  return copies;
}

/// `size` must be at least 1.
template <class Metric>
device::Result run_pipeline(const Executor& executor, const Metric& input, int size,
                            const device::Job& job) {
  Primitives primitives{executor};
  device::Result result;
  job.report("ordering", 0);
  Survey<Metric> survey{executor, primitives, input, identity(executor, size)};
  result.copies = remove_copies(executor, primitives, input, survey);
  const OrderedPoints<Metric>& layout = survey.layout;
  if (layout.tree.size >= 2) {
    job.report("spanner", 0);
    const double diameter = 2 * layout.balls.read(1).radius;
    Buffer<std::uint64_t> edges =
        Rounds<Metric>{executor, primitives, layout, survey.nearest.view(), job}.run(diameter);
    result.edges = name_edges(executor, primitives, layout.names.view(), std::move(edges));
  }
  result.profile = executor.profile();
  result.peak_bytes = tally().peak_bytes + tally().stack_bytes;
  return result;
}

/// For a metric given as a functor that this back end can call.
template <class Distance>
device::Result run_pipeline_on_functor(const Executor& executor, int size, Distance distance,
                                       const device::Job& job) {
  const Buffer<int> names = identity(executor, size);
  return run_pipeline(executor, FunctorMetric<Distance>{distance, names.view()}, size, job);
}

}  // namespace spancover::SPANCOVER_BACKEND
