// The loops that run on several threads, and a meter of how many threads they could keep busy.
#pragma once

#include <algorithm>
#include <ctime>
#include <functional>
#include <spancover/detail/scheduler.hpp>
#include <utility>
#include <vector>

namespace spancover {

/// While one is alive, the loops below run on its thread, one item after the other, and it times
/// them. Work is all the time that the thread runs. The critical path is what would remain of it if
/// every item of each loop had a core of its own.
class WorkMeter {
 public:
  WorkMeter() { current() = this; }
  WorkMeter(const WorkMeter&) = delete;
  WorkMeter& operator=(const WorkMeter&) = delete;
  ~WorkMeter() { current() = nullptr; }

  [[nodiscard]] double work() const { return now() - start_; }
  [[nodiscard]] double critical_path() const { return work() - saved_; }

  static WorkMeter*& current() {
    thread_local WorkMeter* meter = nullptr;
    return meter;
  }

  template <class F>
  void run(int count, const F& work) {
    double sum = 0;
    double longest = 0;
    for (int i = 0; i < count; ++i) {
      const double before = critical_path();
      work(i);
      const double own = critical_path() - before;
      sum += own;
      longest = std::max(longest, own);
    }
    saved_ += sum - longest;
  }

 private:
  /// By the thread's own clock, so that other programs lengthen no item.
  static double now() {
    timespec time{};
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
  }

  double start_ = now();
  double saved_ = 0;
};

/// Calls `work(i)` for each i below `count`.
template <class F>
void side_by_side(int count, const F& work) {
  if (WorkMeter* meter = WorkMeter::current()) return meter->run(count, work);
  parallel::for_each(count, work);
}

/// Calls `work(first, end)` for runs of at most `length` items.
template <class F>
void in_runs(int count, int length, const F& work) {
  side_by_side((count + length - 1) / length, [&](int run) {
    work(run * length, run * length + std::min(length, count - run * length));
  });
}

/// For loops whose items are cheap.
template <class F>
void for_each_item(int count, const F& work) {
  in_runs(count, 512, [&](int first, int end) {
    for (int i = first; i < end; ++i) work(i);
  });
}

template <class F, class G>
void both_at_once(const F& first, const G& second) {
  side_by_side(2, [&](int i) { i == 0 ? first() : second(); });
}

}  // namespace spancover
