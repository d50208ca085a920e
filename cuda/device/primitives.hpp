// Sorts, selections and prefix sums: CUB on a GPU, Thrust or TBB on a CPU. All are deterministic.
#pragma once

#include "executor.hpp"
// executor.hpp chooses Thrust's system, so it comes first.
#include <thrust/execution_policy.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/scan.h>

#ifdef __CUDACC__
#ifndef CCCL_DISABLE_PDL
#warning "CUB can race without -DCCCL_DISABLE_PDL, which the target spancover::device sets"
#endif
#include <cub/device/device_radix_sort.cuh>
#include <cub/device/device_scan.cuh>
#include <cub/device/device_select.cuh>
#else
#include "host_sort.hpp"
#endif

namespace spancover::SPANCOVER_BACKEND {

/// Two numbers that are not negative, as a key that sorts by the first and then the second.
SPANCOVER_HD constexpr std::uint64_t pack_key(Count high, Count low) {
  return static_cast<std::uint64_t>(high) << 32U | static_cast<std::uint64_t>(low);
}
SPANCOVER_HD constexpr int high_half(std::uint64_t key) { return static_cast<int>(key >> 32U); }
SPANCOVER_HD constexpr int low_half(std::uint64_t key) { return static_cast<int>(key & ~0U); }

/// Holds the temporary storage of sorts, selections and prefix sums from one call to the next.
class Primitives {
 public:
  explicit Primitives(const Executor& executor) : executor_{&executor} {}

  void sort(Buffer<std::uint64_t>& keys) {
    account_sort(keys.size(), 64);
#ifdef __CUDACC__
    spare_keys_.reset(keys.size());
    run([&](void* storage, std::size_t& bytes) {
      return cub::DeviceRadixSort::SortKeys(storage, bytes, keys.begin().get(),
                                            spare_keys_.begin().get(), keys.size());
    });
    std::swap(keys, spare_keys_);
#else
    parallel::sort(std::span{keys.begin().get(), keys.begin().get() + keys.size()});
#endif
  }

  /// Sorts `values` by `keys`, stably. A key's high half must be its own position over `length`,
  /// so that each run of that many items is sorted by itself. The keys are lost.
  void sort_runs(Buffer<std::uint64_t>& keys, Buffer<int>& values, Count length) {
    const Count size = keys.size();
    const int bits = 32 + static_cast<int>(std::bit_width<std::uint64_t>((size - 1) / length));
    account_sort(size, bits);
    spare_keys_.reset(size);
    spare_values_.reset(size);
#ifdef __CUDACC__
    // One sort of everything, since a segmented sort gives each run a single block.
    run([&](void* storage, std::size_t& bytes) {
      return cub::DeviceRadixSort::SortPairs(storage, bytes, keys.begin().get(),
                                             spare_keys_.begin().get(), values.begin().get(),
                                             spare_values_.begin().get(), size, 0, bits);
    });
#else
    parallel::for_each(divide_up(size, length), [&](Count run) {
      const Count first = run * length;
      const auto count = static_cast<std::size_t>(std::min(length, size - first));
      const std::span<std::uint64_t> ranked{&keys.view()[first], count};
      for (std::size_t i = 0; i < count; ++i) ranked[i] = ranked[i] << 32U | i;
      sort_by_high_half(ranked, {&spare_keys_.view()[first], count});
      for (Count i = first; i < first + Count(count); ++i) {
        spare_values_.view()[i] = values.view()[first + low_half(keys.view()[i])];
      }
    });
#endif
    std::swap(values, spare_values_);
  }

  /// Leaves in `chosen`, in order, the numbers below `count` for which `test` holds.
  template <class F>
  void select(int count, F test, Buffer<int>& chosen) {
    const thrust::counting_iterator<int> first{0};
    account_pass(count);
    chosen.reset(count);
#ifdef __CUDACC__
    run([&](void* storage, std::size_t& bytes) {
      return cub::DeviceSelect::If(storage, bytes, first, chosen.begin().get(),
                                   selected_.begin().get(), count, test);
    });
    chosen.reset(selected_.read(0));
#else
    int* const out = chosen.begin().get();
    const auto select_by = [&](auto policy) {
      chosen.reset(thrust::copy_if(policy, first, first + count, out, test) - out);
    };
    parallel::by_tbb_or_alone([&] { select_by(thrust::device); }, [&] { select_by(thrust::seq); });
    tally().wait();
#endif
  }

  /// Replaces each number by the sum of those before it.
  void exclusive_sum(Buffer<Count>& numbers) {
    account_pass(numbers.size());
#ifdef __CUDACC__
    run([&](void* storage, std::size_t& bytes) {
      return cub::DeviceScan::ExclusiveSum(storage, bytes, numbers.begin().get(),
                                           numbers.begin().get(), numbers.size());
    });
#else
    Count* const first = numbers.begin().get();
    const auto sum_by = [&](auto policy) {
      thrust::exclusive_scan(policy, first, first + numbers.size(), first);
    };
    parallel::by_tbb_or_alone([&] { sum_by(thrust::device); }, [&] { sum_by(thrust::seq); });
#endif
  }

 private:
  /// CUB sorts a few thousand keys in one block, and more with a launch for each byte.
  void account_sort(Count size, int bits) const {
    const Count passes = divide_up(bits, 8);
    const Cost work = passes * divide_up(size, lane_count) * 130;
    size <= 4096 ? executor_->account(1, {80'000, 10'000})
                 : executor_->account(passes + 2, {work, 2000});
  }

  void account_pass(Count size) const { executor_->account(2, {2000 + size, 300}); }

  const Executor* executor_;
  Buffer<std::uint64_t> spare_keys_;
  Buffer<int> spare_values_;

#ifdef __CUDACC__
  // CUB answers a null storage pointer with the size it needs, so the real one must not be null.
  template <class F>
  void run(F call) {
    std::size_t bytes = 0;
    check(call(nullptr, bytes));
    storage_.grow(static_cast<Count>(bytes) + 1);
    check(call(storage_.begin().get(), bytes));
  }

  Buffer<std::byte> storage_;
  Buffer<Count> selected_{1};
#endif
};

}  // namespace spancover::SPANCOVER_BACKEND
