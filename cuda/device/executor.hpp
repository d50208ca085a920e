#pragma once

#include <algorithm>

#include "buffer.hpp"
#include "team.hpp"

#ifndef __CUDACC__
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <numeric>
#include <random>
#include <spancover/detail/vectorised.hpp>
#endif

namespace spancover::SPANCOVER_BACKEND {

#ifdef __CUDACC__

template <class F>
__global__ void each_kernel(Count count, F work) {
  const Count i = Count{blockIdx.x} * blockDim.x + threadIdx.x;
  if (i < count) work(i);
}

template <class F>
__global__ void team_kernel(Count count, int teams, View<Count> next, F work) {
  const auto worker = static_cast<int>((blockIdx.x * blockDim.x + threadIdx.x) / lane_count);
  if (worker >= teams) return;
  for (Count i = team::reserve(next[0], 1); i < count; i = team::reserve(next[0], 1)) {
    work(worker, i);
    team::sync();
  }
}

/// Runs functors. No functor's result may depend on the order in which its items run.
class Executor {
 public:
  /// The GPU's scheduler chooses the order, so there is nothing to shuffle.
  explicit Executor(std::uint64_t /*shuffle*/ = 0) {
    cudaGetLastError();  // Or the first launch would be blamed for an earlier call's failure.
  }

  template <class F>
  void for_each(Count count, F work) const {
    if (count == 0) return;
    each_kernel<<<blocks(count), block_size>>>(count, work);
    check(cudaGetLastError());
  }

  /// Calls `work(worker, item)` on at most `teams` teams, numbered from 0.
  template <class F>
  void for_each_team(Count count, int teams, F work) const {
    if (count == 0) return;
    check(cudaMemsetAsync(next_item_.begin().get(), 0, sizeof(Count)));
    team_kernel<<<blocks(Count{teams} * lane_count), block_size>>>(count, teams, next_item_.view(),
                                                                   work);
    check(cudaGetLastError());
  }

  /// How many teams keep the device busy.
  static int team_count() {
    constexpr int teams_per_processor = 16;
    int device = 0;
    int processors = 0;
    check(cudaGetDevice(&device));
    check(cudaDeviceGetAttribute(&processors, cudaDevAttrMultiProcessorCount, device));
    return processors * teams_per_processor;
  }

  static Count default_scratch_bytes() {
    std::size_t free = 0;
    std::size_t total = 0;
    check(cudaMemGetInfo(&free, &total));
    return static_cast<Count>(free / 2);
  }

 private:
  static constexpr int block_size = 128;

  // A grid holds 2^31 - 1 blocks, so this reaches 2^38 items: more than any card can store.
  static unsigned blocks(Count threads) {
    return static_cast<unsigned>(divide_up(threads, block_size));
  }

  Buffer<Count> next_item_{1};
};

#else

/// Runs functors. No functor's result may depend on the order in which its items run.
class Executor {
 public:
  /// With a `shuffle` other than 0, items run one by one in an order drawn from that seed.
  explicit Executor(std::uint64_t shuffle = 0) : shuffle_{shuffle} {}

  template <class F>
  void for_each(Count count, F work) const {
    constexpr Count grain = 256;
    const std::vector<Count> order = shuffled(count);
    const auto run = [&](const tbb::blocked_range<Count>& range) {
      for (Count i = range.begin(); i < range.end(); ++i) work(order.empty() ? i : order[i]);
    };
    if (shuffle_ != 0 || count <= grain) return run({0, count});
    tbb::parallel_for(tbb::blocked_range<Count>{0, count, grain}, run);
  }

  /// Calls `work(worker, item)` on at most `teams` teams, numbered from 0.
  template <class F>
  void for_each_team(Count count, int teams, F work) const {
    const std::vector<Count> order = shuffled(count);
    const Count workers = shuffle_ != 0 ? 1 : std::min<Count>(teams, count);
    std::atomic<Count> next{0};
    tbb::parallel_for(Count{0}, workers, [&](Count worker) {
      detail::vectorised([&] {
        for (Count i = next++; i < count; i = next++) {
          work(static_cast<int>(worker), order.empty() ? i : order[i]);
        }
      });
    });
  }

  /// How many teams keep the device busy.
  static int team_count() { return tbb::this_task_arena::max_concurrency(); }

  static Count default_scratch_bytes() { return Count{4} << 30; }

 private:
  [[nodiscard]] std::vector<Count> shuffled(Count count) const {
    std::vector<Count> order(shuffle_ != 0 ? count : 0);
    if (order.empty()) return order;
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), std::mt19937_64{shuffle_ + order.size()});
    return order;
  }

  std::uint64_t shuffle_;
};

#endif

}  // namespace spancover::SPANCOVER_BACKEND
