// Sorts, selections and scans: CUB on a GPU, Thrust or TBB on a CPU. All are deterministic.
#pragma once

#include "buffer.hpp"
// buffer.hpp chooses Thrust's system, so it comes first.
#include <thrust/iterator/counting_iterator.h>
#include <thrust/iterator/transform_iterator.h>
#include <thrust/reduce.h>
#include <thrust/scan.h>
#include <thrust/transform_reduce.h>

#ifdef __CUDACC__
#include <cub/device/device_radix_sort.cuh>
#include <cub/device/device_segmented_sort.cuh>
#include <cub/device/device_select.cuh>
#else
#include <tbb/parallel_for.h>
#include <tbb/parallel_sort.h>
#endif

namespace spancover::SPANCOVER_BACKEND {

/// Two numbers that are not negative, as a key that sorts by the first and then the second.
SPANCOVER_HD constexpr std::uint64_t pack_key(Count high, Count low) {
  return static_cast<std::uint64_t>(high) << 32U | static_cast<std::uint64_t>(low);
}
SPANCOVER_HD constexpr int high_half(std::uint64_t key) { return static_cast<int>(key >> 32U); }
SPANCOVER_HD constexpr int low_half(std::uint64_t key) { return static_cast<int>(key & ~0U); }

struct Least {
  SPANCOVER_HD double operator()(double a, double b) const { return lesser(a, b); }
};

/// Combines `value(i)` for all i below `count`. `combine` must be exact and commutative.
template <class T, class F, class Combine>
T reduce(Count count, F value, T initial, Combine combine) {
  const thrust::counting_iterator<Count> first{0};
  return thrust::transform_reduce(first, first + count, value, initial, combine);
}

/// Replaces each number by the sum of those before it, and returns the total.
inline Count exclusive_sum(Buffer<Count>& numbers) {
  if (numbers.size() == 0) return 0;
  const Count last = numbers.read(numbers.size() - 1);
  thrust::exclusive_scan(numbers.begin(), numbers.begin() + numbers.size(), numbers.begin());
  return numbers.read(numbers.size() - 1) + last;
}

/// Holds the temporary storage of sorts and selections from one call to the next.
class Primitives {
 public:
  void sort(Buffer<std::uint64_t>& keys) {
#ifdef __CUDACC__
    spare_keys_.reset(keys.size());
    run([&](void* storage, std::size_t& bytes) {
      return cub::DeviceRadixSort::SortKeys(storage, bytes, keys.begin().get(),
                                            spare_keys_.begin().get(), keys.size());
    });
    std::swap(keys, spare_keys_);
#else
    tbb::parallel_sort(keys.begin().get(), keys.begin().get() + keys.size());
#endif
  }

  /// Sorts `values` by `keys`, stably, within each run of `length` items.
  void sort_runs(const Buffer<double>& keys, Buffer<int>& values, Count length) {
    const Count size = keys.size();
    const Count runs = divide_up(size, length);
    spare_values_.reset(size);
#ifdef __CUDACC__
    spare_keys_.reset(size);
    const auto starts = thrust::make_transform_iterator(thrust::counting_iterator<Count>{0},
                                                        RunStart{length, size});
    run([&](void* storage, std::size_t& bytes) {
      return cub::DeviceSegmentedSort::StableSortPairs(
          storage, bytes, keys.begin().get(), reinterpret_cast<double*>(spare_keys_.begin().get()),
          values.begin().get(), spare_values_.begin().get(), size, runs, starts, starts + 1);
    });
#else
    ranked_.reset(size);
    Ranked* const ranked = ranked_.begin().get();
    tbb::parallel_for(Count{0}, runs, [&](Count run) {
      const Count first = run * length;
      const Count end = std::min(size, first + length);
      for (Count i = first; i < end; ++i) ranked[i] = {keys.view()[i], i};
      tbb::parallel_sort(ranked + first, ranked + end, [](const Ranked& a, const Ranked& b) {
        return a.key < b.key || (a.key == b.key && a.place < b.place);
      });
      for (Count i = first; i < end; ++i) spare_values_.view()[i] = values.view()[ranked[i].place];
    });
#endif
    std::swap(values, spare_values_);
  }

  /// Leaves in `chosen`, in order, the numbers below `count` for which `test` holds.
  template <class F>
  void select(int count, F test, Buffer<int>& chosen) {
    const thrust::counting_iterator<int> first{0};
    chosen.reset(count);
#ifdef __CUDACC__
    run([&](void* storage, std::size_t& bytes) {
      return cub::DeviceSelect::If(storage, bytes, first, chosen.begin().get(),
                                   selected_.begin().get(), count, test);
    });
    chosen.reset(selected_.read(0));
#else
    chosen.reset(thrust::copy_if(first, first + count, chosen.begin(), test) - chosen.begin());
#endif
  }

 private:
  Buffer<int> spare_values_;

#ifdef __CUDACC__
 public:
  struct RunStart {
    Count length;
    Count size;
    SPANCOVER_HD Count operator()(Count run) const { return lesser(run * length, size); }
  };

 private:
  // CUB answers a null storage pointer with the size it needs, so the real one must not be null.
  template <class F>
  void run(F call) {
    std::size_t bytes = 0;
    check(call(nullptr, bytes));
    storage_.reset(static_cast<Count>(bytes) + 1);
    check(call(storage_.begin().get(), bytes));
  }

  Buffer<std::uint64_t> spare_keys_;
  Buffer<std::byte> storage_;
  Buffer<Count> selected_{1};
#else
  struct Ranked {
    double key;
    Count place;
  };
  Buffer<Ranked> ranked_;
#endif
};

}  // namespace spancover::SPANCOVER_BACKEND
