#include <spancover/detail/scheduler.hpp>

#include <pthread.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <atomic>

#include "core/cpu_quota.hpp"

namespace spancover::parallel {
namespace {

// No state here has a lock or a guard, which a fork could leave taken.
std::atomic<bool> has_started{false};
std::atomic<bool> is_inherited{false};
std::atomic<int> known_cores{0};

[[maybe_unused]] const int fork_handler =
    pthread_atfork(nullptr, nullptr, [] { is_inherited = has_started.load(); });

/// To be asked before each call of oneTBB.
bool may_use_tbb() {
  if (!has_started) has_started = true;
  return !is_inherited;
}

}  // namespace

int usable_cores() {
  if (!may_use_tbb()) return 1;
  if (known_cores == 0) known_cores = std::min(tbb::info::default_concurrency(), cpu_quota("/"));
  return known_cores;
}

int thread_count() {
  return may_use_tbb() ? std::min(tbb::this_task_arena::max_concurrency(), usable_cores()) : 1;
}

void limit_threads(int threads, const std::function<void()>& work) {
  if (!may_use_tbb()) return work();
  const int wanted = threads > 0 ? std::min(threads, usable_cores()) : thread_count();
  if (wanted == tbb::this_task_arena::max_concurrency()) return work();
  tbb::task_arena{wanted}.execute(work);
}

void by_tbb_or_alone(const std::function<void()>& by_tbb, const std::function<void()>& alone) {
  may_use_tbb() ? limit_threads(0, by_tbb) : alone();
}

void for_ranges(std::int64_t count, std::int64_t grain,
                const std::function<void(std::int64_t, std::int64_t)>& work) {
  if (count <= grain || !may_use_tbb()) return work(0, count);
  using Range = tbb::blocked_range<std::int64_t>;
  const Range all{0, count, static_cast<std::size_t>(grain)};
  limit_threads(0, [&] {
    tbb::parallel_for(all, [&](const Range& range) { work(range.begin(), range.end()); });
  });
}

void isolate(const std::function<void()>& work) {
  by_tbb_or_alone([&] { tbb::this_task_arena::isolate(work); }, work);
}

bool is_cancelled() { return may_use_tbb() && tbb::is_current_task_group_canceling(); }

}  // namespace spancover::parallel
