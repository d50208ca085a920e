// The whole construction, for any metric: order, copies, rounds.
#pragma once

#include "spanner/rounds.hpp"
#include "spatial/nearest.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// Edges in the device's memory, each as the key of its two ends.
using EdgeKeys = Buffer<std::uint64_t>;

/// Some of the input's points in spatial order, each with its nearest neighbour's distance.
template <class Metric>
struct Survey {
  OrderedPoints<Metric> layout;
  Buffer<double> nearest;
  Buffer<int> copies;

  Survey(const Executor& executor, Primitives& primitives, const Metric& input,
         const BatchStarts& batch, Buffer<int> chosen)
      : layout{executor, primitives, input, batch, std::move(chosen)},
        nearest{layout.tree.size},
        copies{layout.tree.size} {
    executor.for_each_warp(layout.batch.piece_count(lane_count),
                           Nearest<Metric>{layout.metric, layout.tree, layout.batch.view(),
                                           nearest.view(), copies.view()});
  }
};

/// The points whose coordinates, if they have any, are finite.
template <class Metric>
Buffer<int> usable_points(const Executor& executor, Primitives& primitives, Metric input,
                          int size) {
  Buffer<int> chosen;
  if constexpr (HasCoordinates<Metric>) {
    primitives.select(size, IsFinite<Metric>{input}, chosen);
  } else {
    chosen = identity(executor, size);
  }
  return chosen;
}

/// Chains the copies of each point, and leaves only the last of each in the survey.
template <class Metric>
EdgeKeys remove_copies(const Executor& executor, Primitives& primitives, const Metric& input,
                       const BatchStarts& batch, Survey<Metric>& survey) {
  const auto later = survey.copies.view();
  const auto names = survey.layout.names.view();
  Buffer<int> chosen;
  const auto is_copy = [=] SPANCOVER_HD(int i) -> bool { return later[i] >= 0; };
  primitives.select(survey.layout.tree.size, is_copy, chosen);
  if (chosen.size() == 0) return {};

  EdgeKeys chains{chosen.size()};
  const auto link = chains.view();
  const auto copy = chosen.view();
  executor.for_each(chains.size(), [=] SPANCOVER_HD(Count i) {
    link[i] = pack_key(names[copy[i]], names[later[copy[i]]]);
  });

  const auto is_last = [=] SPANCOVER_HD(int i) -> bool { return later[i] < 0; };
  primitives.select(survey.layout.tree.size, is_last, chosen);
  Buffer<int> distinct;
  gather(executor, names, chosen, distinct);
  survey = {executor, primitives, input, batch, std::move(distinct)};
  return chains;
}

/// The edges between renumbered points, and the chains, by the input's numbers. They are sorted,
/// each once and with its lesser end first.
inline EdgeKeys name_edges(const Executor& executor, Primitives& primitives, View<int> names,
                           EdgeKeys edges, const EdgeKeys& chains) {
  const Count count = edges.size();
  edges.grow(count + chains.size(), count);
  edges.reset(count + chains.size());
  const auto keys = edges.view();
  const auto chain = chains.view();
  executor.for_each(edges.size(), [=] SPANCOVER_HD(Count i) {
    const int u = i < count ? names[high_half(keys[i])] : high_half(chain[i - count]);
    const int v = i < count ? names[low_half(keys[i])] : low_half(chain[i - count]);
    keys[i] = pack_key(lesser(u, v), greater(u, v));
  });
  if (edges.size() == 0) return edges;
  if (edges.size() > std::numeric_limits<int>::max())
    throw ResourceError{"the spanner has 2^31 edges or more; raise `stretch`"};
  primitives.sort(edges);

  const auto sorted = edges.view();
  const auto is_new = [=] SPANCOVER_HD(int i) -> bool {
    return i == 0 || sorted[i] != sorted[i - 1];
  };
  Buffer<int> chosen;
  primitives.select(static_cast<int>(edges.size()), is_new, chosen);
  EdgeKeys distinct;
  gather(executor, sorted, chosen, distinct);
  return distinct;
}

/// `size` must be at least 1.
template <class Metric>
EdgeKeys run_pipeline(const Executor& executor, const Metric& input, int size,
                      const device::Job& job) {
  Primitives primitives{executor};
  job.report("ordering", 0);
  Buffer<int> usable = usable_points(executor, primitives, input, size);
  if (usable.size() < 2) return {};
  const BatchStarts batch{job.cloud_starts.empty() ? std::vector{0, size} : job.cloud_starts};
  Survey<Metric> survey{executor, primitives, input, batch, std::move(usable)};
  const EdgeKeys chains = remove_copies(executor, primitives, input, batch, survey);
  const OrderedPoints<Metric>& layout = survey.layout;
  EdgeKeys edges;
  if (layout.tree.size >= 2) {
    job.report("spanner", 0);
    const double diameter = 2 * layout.balls.read(1).radius;
    edges = Rounds<Metric>{executor, primitives, layout, survey.nearest.view(), job}.run(diameter);
  }
  return name_edges(executor, primitives, layout.names.view(), std::move(edges), chains);
}

/// For a metric given as a functor that this back end can call.
template <class Distance>
EdgeKeys run_pipeline_on_functor(const Executor& executor, int size, Distance distance,
                                 const device::Job& job) {
  const Buffer<int> names = identity(executor, size);
  return run_pipeline(executor, FunctorMetric<Distance>{distance, names.view()}, size, job);
}

inline Count peak_bytes() { return tally().peak_bytes + tally().stack_bytes; }

inline device::Result bring_to_host(const Executor& executor, const EdgeKeys& edges) {
  device::Result result;
  result.edges.reserve(edges.size());
  for (const std::uint64_t key : edges.download())
    result.edges.push_back({high_half(key), low_half(key)});
  result.profile = executor.profile();
  result.peak_bytes = peak_bytes();
  return result;
}

}  // namespace spancover::SPANCOVER_BACKEND
