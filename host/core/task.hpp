#pragma once

#include <algorithm>
#include <optional>
#include <spancover/detail/scheduler.hpp>
#include <spancover/error.hpp>
#include <spancover/options.hpp>
#include <thread>

namespace spancover {

/// Runs `work` with at most `threads` threads, or all if that is 0.
template <class F>
auto with_threads(int threads, const F& work) {
  if (threads < 0) throw InputError{"the number of threads must not be negative"};
  if constexpr (std::is_void_v<decltype(work())>) {
    parallel::limit_threads(threads, work);
  } else {
    std::optional<decltype(work())> result;
    parallel::limit_threads(threads, [&] { result.emplace(work()); });
    return std::move(result).value();
  }
}

/// Passes progress to the caller. Any thread may report; only the one that made this is heard.
class Reporter {
 public:
  explicit Reporter(ProgressCallback callback) : callback_{std::move(callback)} {}

  void operator()(std::string_view phase, double fraction, int trees = 0) const {
    if (!callback_ || std::this_thread::get_id() != owner_) return;
    if (!callback_({phase, std::clamp(fraction, 0.0, 1.0), trees})) throw Cancelled{};
  }

 private:
  ProgressCallback callback_;
  std::thread::id owner_ = std::this_thread::get_id();
};

inline void warn(const WarningCallback& callback, std::string_view message) {
  if (callback) callback(message);
}

}  // namespace spancover
