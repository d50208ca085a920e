// The one way to oneTBB's scheduler, for the host and the CPU back end. It adds two rules.
//
// No loop has more threads than a container's CPU quota pays for. And a child of fork() leaves its
// parent's scheduler alone, and runs on one thread: the workers are gone, and may have held locks.
// To stop them before the fork is no cure, since tbb::finalize() can hang too (oneTBB issue 1281).
#pragma once

#include <tbb/parallel_sort.h>

#include <algorithm>
#include <cstdint>
#include <functional>

namespace spancover::parallel {

/// Those that the process may run on, and that its quota pays for.
int usable_cores();

/// How many threads a loop that starts here can have.
int thread_count();

/// The loops inside `work` get at most `threads` threads. 0 keeps the caller's own limit.
void limit_threads(int threads, const std::function<void()>& work);

/// Calls `by_tbb`, or `alone` where the scheduler must not be used.
void by_tbb_or_alone(const std::function<void()>& by_tbb, const std::function<void()>& alone);

/// Calls `work(first, end)` for ranges that make up [0, count). None is split below `grain` / 2.
void for_ranges(std::int64_t count, std::int64_t grain,
                const std::function<void(std::int64_t, std::int64_t)>& work);

/// While this thread waits inside `work`, it takes up no item of an outer loop.
void isolate(const std::function<void()>& work);

/// Whether another item of the present loop has thrown.
bool is_cancelled();

template <class Index, class F>
void for_each(Index count, const F& work) {
  for_ranges(static_cast<std::int64_t>(count), 1, [&](std::int64_t first, std::int64_t end) {
    for (; first < end; ++first) work(static_cast<Index>(first));
  });
}

/// Not stable, so no result may depend on the order of items that compare equal.
template <class Range, class Less = std::less<>>
void sort(Range&& items, Less less = {}) {
  by_tbb_or_alone([&] { tbb::parallel_sort(items.begin(), items.end(), less); },
                  [&] { std::sort(items.begin(), items.end(), less); });
}

}  // namespace spancover::parallel
