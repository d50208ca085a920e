#pragma once

#include <atomic>
#include <functional>
#include <thread>
#include <utility>

namespace spancover {

/// A T for each thread that asks for one. oneTBB's own takes memory from an allocator whose locks
/// do not survive a fork.
template <class T>
class PerThread {
 public:
  explicit PerThread(std::function<T()> make) : make_{std::move(make)} {}
  PerThread(const PerThread&) = delete;
  PerThread& operator=(const PerThread&) = delete;
  ~PerThread() {
    for (Entry* entry = first_; entry != nullptr;) delete std::exchange(entry, entry->next);
  }

  T& local() {
    const std::thread::id thread = std::this_thread::get_id();
    for (Entry* entry = first_; entry != nullptr; entry = entry->next) {
      if (entry->thread == thread) return entry->value;
    }
    auto* entry = new Entry{thread, first_, make_()};
    while (!first_.compare_exchange_weak(entry->next, entry)) {
    }
    return entry->value;
  }

  /// For when no thread works on its own any more.
  template <class F>
  void for_each(F visit) const {
    for (const Entry* entry = first_; entry != nullptr; entry = entry->next) visit(entry->value);
  }

 private:
  struct Entry {  // NOLINT(clang-analyzer-optin.performance.Padding)
    std::thread::id thread;
    Entry* next;
    alignas(64) T value;  ///< Off the cache line that other threads read.
  };

  std::function<T()> make_;
  std::atomic<Entry*> first_{nullptr};
};

}  // namespace spancover
