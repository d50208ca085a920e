#pragma once

#include <algorithm>
#include <functional>
#include <spancover/options.hpp>

#include "buffer.hpp"
#include "crew.hpp"
#include "occupancy.hpp"

#ifndef __CUDACC__
#include <numeric>
#include <random>
#include <spancover/detail/scheduler.hpp>
#include <spancover/detail/vectorised.hpp>
#include <thread>
#endif

namespace spancover::SPANCOVER_BACKEND {

/// What the tasks of one launch cost.
struct LaunchCost {
  Cost work;
  Cost longest;

  SPANCOVER_HD void add(Cost task) {
    atomic_add(work, task);
    atomic_max(longest, task);
  }
};

#ifdef __CUDACC__

template <class F>
__global__ void each_kernel(Count count, F work) {
  const Count i = Count{blockIdx.x} * blockDim.x + threadIdx.x;
  if (i < count) work(i);
}

/// The state of a launch of warps. It starts as zeros.
struct WarpLaunch {
  LaunchCost cost;
  Count taken;
};

template <class F>
__global__ void warp_kernel(Count count, int warps, View<WarpLaunch> launch, F work) {
  const auto worker = static_cast<int>((blockIdx.x * blockDim.x + threadIdx.x) / lane_count);
  if (worker >= warps) return;
  for (Count i = worker; i < count; i = warps + warp::reserve(launch[0].taken, 1)) {
    const Cost cost = work(worker, i);
    warp::only(0, [&] { launch[0].cost.add(cost); });
    warp::sync();
  }
}

template <class F>
__global__ void __launch_bounds__(most_members* lane_count)
    crew_kernel(Count count, View<WarpLaunch> launch, F work) {
#ifdef __CUDA_ARCH__
  __shared__ CrewBoard board;
  __shared__ typename F::Board shared;
  if (threadIdx.x == 0) board = {};
  __syncthreads();
  Crew crew{board};
  const auto worker = static_cast<int>(blockIdx.x);
  for (Count i = worker; i < count;) {
    const Cost start = crew.clock();
    work(crew, shared, worker, i);
    i = gridDim.x + crew.alone([&](Cost& /*cost*/) {
      warp::only(0, [&] { atomic_max(launch[0].cost.longest, crew.clock() - start); });
      return static_cast<int>(warp::reserve(launch[0].taken, 1));
    });
  }
  warp::only(0, [&] { atomic_add(launch[0].cost.work, crew.work()); });
#endif
}

#endif

/// Runs functors, and keeps the profile. No functor's result may depend on the order in which its
/// items run.
class Executor {
 public:
  /// On a CPU, with a `shuffle` other than 0, items run one by one in an order from that seed.
  explicit Executor(std::uint64_t shuffle = 0) : shuffle_{shuffle} {
    tally() = {};
#ifdef __CUDACC__
    cudaGetLastError();  // Or the first launch would be blamed for an earlier call's failure.
#endif
  }

  /// Calls `work(item)`, which takes about `cost`.
  template <class F>
  void for_each(Count count, F work, Cost cost = 30) const {
    if (count == 0) return;
    account(1, {divide_up(count, lane_count) * cost, cost});
#ifdef __CUDACC__
    each_kernel<<<blocks(count), block_size>>>(count, work);
    check(cudaGetLastError());
#else
    const std::vector<Count> order = shuffled(count);
    const Count grain = shuffle_ != 0 ? count : 1 + 30'000 / cost;
    parallel::for_ranges(count, grain, [&](Count first, Count end) {
      for (Count i = first; i < end; ++i) work(order.empty() ? i : order[i]);
    });
#endif
  }

  template <class T>
  void fill(const Buffer<T>& buffer, T value) const {
    const auto items = buffer.view();
    for_each(buffer.size(), [=] SPANCOVER_HD(Count i) { items[i] = value; }, 12);
  }

  /// Calls `work(worker, item)`, which returns its Cost, on at most `warps` warps, numbered from 0.
  template <class F>
  void for_each_warp(Count count, F work, int warps = std::numeric_limits<int>::max()) const {
    if (count == 0) return;
    warps = static_cast<int>(std::min<Count>({warps, warp_count<F>(), count}));
#ifdef __CUDACC__
    warp_kernel<<<blocks(Count{warps} * lane_count), block_size>>>(count, warps, next_launch(),
                                                                   work);
    check(cudaGetLastError());
#else
    run_tasks(count, warps, [&](int worker, Count item) {
      const Cost cost = work(worker, item);
      return LaunchCost{cost, cost};
    });
#endif
  }

  /// Calls `work(crew, board, worker, item)` on at most `crews` crews of `width` warps, numbered
  /// from 0. `board` is an uninitialised F::Board in the crew's shared memory.
  /// On a CPU, this thread calls `pulse` between its items, which can cancel the rest by throwing.
  template <class F>
  void for_each_crew(
      int count, F work, int crews, int width,
      [[maybe_unused]] const std::function<void()>& pulse = [] {}) const {
    if (count == 0) return;
    crews = std::min(crews, count);
#ifdef __CUDACC__
    crew_kernel<<<crews, width * lane_count>>>(count, next_launch(), work);
    check(cudaGetLastError());
#else
    const std::thread::id caller = std::this_thread::get_id();
    run_tasks(count, crews, [&](int worker, Count item) {
      if (std::this_thread::get_id() == caller) pulse();
      Crew crew{width};
      typename F::Board shared;
      work(crew, shared, worker, item);
      return LaunchCost{crew.work(), crew.clock()};
    });
#endif
  }

  /// Enters launches that are all alike and cost this much together.
  void account(Count launches, LaunchCost cost) const {
    tally().launch(launches);
    add_to_profile(launches, cost);
  }

  [[nodiscard]] Profile profile() const {
#ifdef __CUDACC__
    collect_costs();
#endif
    profile_.launches = tally().launches;
    profile_.waits = tally().waits;
    return profile_;
  }

  /// Waits until all launches are done.
  static void finish() {
    tally().wait();
#ifdef __CUDACC__
    check(cudaStreamSynchronize(nullptr));
#endif
  }

  /// How many warps of this work the device holds at once, and how many crews.
  template <class F>
  static int warp_count() {
#ifdef __CUDACC__
    return resident_blocks(warp_kernel<F>, block_size) * (block_size / lane_count);
#else
    return parallel::thread_count();
#endif
  }

  template <class F>
  static int crew_count([[maybe_unused]] int width) {
#ifdef __CUDACC__
    return resident_blocks(crew_kernel<F>, width * lane_count);
#else
    return parallel::thread_count();
#endif
  }

  /// The most that sweeps should take, if the caller names no budget.
  static Count default_scratch_bytes() {
#ifdef __CUDACC__
    std::size_t free = 0;
    std::size_t total = 0;
    check(cudaMemGetInfo(&free, &total));
    return static_cast<Count>(free / 2);
#else
    return Count{4} << 30;
#endif
  }

 private:
  void add_to_profile(Count launches, LaunchCost cost) const {
    profile_.work += cost.work;
    profile_.critical_path += launches * cost.longest;
    profile_.longest_task = std::max(profile_.longest_task, cost.longest);
  }

#ifdef __CUDACC__
  static constexpr int block_size = 128;

  // A grid holds 2^31 - 1 blocks, so this reaches 2^38 items: more than any card can store.
  static unsigned blocks(Count threads) {
    return static_cast<unsigned>(divide_up(threads, block_size));
  }

  View<WarpLaunch> next_launch() const {
    if (warp_launch_count_ == warp_launches_.size()) collect_costs();
    check(
        cudaMemsetAsync(warp_launches_.begin().get() + warp_launch_count_, 0, sizeof(WarpLaunch)));
    tally().launch();
    return warp_launches_.view().from(warp_launch_count_++);
  }

  void collect_costs() const {
    for (const WarpLaunch& launch : warp_launches_.download(warp_launch_count_))
      add_to_profile(1, launch.cost);
    warp_launch_count_ = 0;
  }

  Buffer<WarpLaunch> warp_launches_{1024};
  mutable Count warp_launch_count_ = 0;
#else
  /// `task(worker, item)` returns a LaunchCost.
  template <class F>
  void run_tasks(Count count, int workers, const F& task) const {
    const std::vector<Count> order = shuffled(count);
    const Count run = 1 + count / (Count{workers} * 256);  // Neighbours share the cache.
    std::atomic<Count> next{0};
    LaunchCost cost{0, 0};
    parallel::for_each(shuffle_ != 0 ? 1 : workers, [&](int worker) {
      LaunchCost own{0, 0};
      detail::vectorised([&] {
        for (Count first = 0; !parallel::is_cancelled() && (first = next.fetch_add(run)) < count;) {
          for (Count i = first; i < std::min(count, first + run); ++i) {
            const LaunchCost more = task(worker, order.empty() ? i : order[i]);
            own = {own.work + more.work, std::max(own.longest, more.longest)};
          }
        }
      });
      atomic_add(cost.work, own.work);
      atomic_max(cost.longest, own.longest);
    });
    account(1, cost);
  }

  [[nodiscard]] std::vector<Count> shuffled(Count count) const {
    std::vector<Count> order(shuffle_ != 0 ? count : 0);
    if (order.empty()) return order;
    std::iota(order.begin(), order.end(), 0);
    std::shuffle(order.begin(), order.end(), std::mt19937_64{shuffle_ + order.size()});
    return order;
  }
#endif

  std::uint64_t shuffle_;
  mutable Profile profile_;
};

}  // namespace spancover::SPANCOVER_BACKEND
