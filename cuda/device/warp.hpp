// A warp is 32 lanes that work in step. On a GPU each lane is a thread; on a CPU one thread stands
// for the warp, and its lane loops become vector instructions.
//
// Warp code follows three rules, so that it means the same on both:
//  - control flow outside the functions below is the same in every lane;
//  - a lane touches only its own element of a PerLane or a Row, unless sync() came between;
//  - any other write to memory goes through store().
#pragma once

#include <array>
#include <bit>
#include <spancover/detail/vectorised.hpp>

#include "atomics.hpp"

// Left alone, GCC unrolls a loop of 32 before it tries to vectorise it, and then fails to.
#if defined(__GNUC__) && !defined(__clang__) && !defined(__CUDACC__)
#define SPANCOVER_LANE_LOOP _Pragma("GCC ivdep") _Pragma("GCC unroll 4")
#define SPANCOVER_LANE_REDUCTION _Pragma("GCC unroll 4")
#define SPANCOVER_VECTOR_LOOP _Pragma("GCC unroll 1")
#else
#define SPANCOVER_LANE_LOOP
#define SPANCOVER_VECTOR_LOOP
#define SPANCOVER_LANE_REDUCTION
#endif

namespace spancover::SPANCOVER_BACKEND {

inline constexpr int lane_bits = 5;
inline constexpr int lane_count = 1 << lane_bits;
using LaneMask = std::uint32_t;

SPANCOVER_HD constexpr bool has_lane(LaneMask mask, int lane) { return ((mask >> lane) & 1U) != 0; }

/// All lanes if `count` is 32 or more. It must be positive.
SPANCOVER_HD constexpr LaneMask lanes_below(int count) {
  return ~LaneMask{0} >> greater(0, lane_count - count);
}

/// Unlike && and ||, these take no branch, so a lane loop stays vectorised.
SPANCOVER_HD constexpr bool both(bool a, bool b) { return a & b; }
SPANCOVER_HD constexpr bool either(bool a, bool b) { return a | b; }

/// A value for each lane, in memory: one coalesced read on a GPU.
template <class T>
struct alignas(sizeof(T) * lane_count) Row : std::array<T, lane_count> {};

/// A local variable for each lane: a register on a GPU.
template <class T>
class PerLane {
 public:
  SPANCOVER_HD T& operator[](int lane) { return values_[held == 1 ? 0 : lane]; }
  SPANCOVER_HD const T& operator[](int lane) const { return values_[held == 1 ? 0 : lane]; }

 private:
#ifdef __CUDA_ARCH__
  static constexpr int held = 1;
#else
  static constexpr int held = lane_count;
#endif
  std::array<T, held> values_;
};

namespace warp {

#ifdef __CUDA_ARCH__
inline constexpr LaneMask whole_warp = 0xFFFFFFFF;
__device__ inline int own_lane() { return static_cast<int>(threadIdx.x % lane_count); }

template <class T>
__device__ T shuffle(const T& value, int lane) {
  auto words = std::bit_cast<std::array<int, sizeof(T) / sizeof(int)>>(value);
  for (int& word : words) word = __shfl_sync(whole_warp, word, lane);
  return std::bit_cast<T>(words);
}
#endif

/// For steps that are large and rare: a CPU compiles `work` once, not at each place that leads
/// here. A GPU inlines it, since all that a call could reach would move from registers to the
/// stack, and lose its address space.
template <class F>
SPANCOVER_HD auto out_of_line(const F& work) {
#ifdef __CUDACC__
  return work();
#else
  return detail::vectorised(work);
#endif
}

SPANCOVER_HD inline void sync() {
#ifdef __CUDA_ARCH__
  __syncwarp();
#endif
}

template <class F>
SPANCOVER_HD void each(F work) {
#ifdef __CUDA_ARCH__
  work(own_lane());
#else
  SPANCOVER_LANE_LOOP
  for (int lane = 0; lane < lane_count; ++lane) work(lane);
#endif
}

/// For the lanes below `count`. On a CPU this and the next are plain loops, for few lanes.
template <class F>
SPANCOVER_HD void each_below(int count, F work) {
#ifdef __CUDA_ARCH__
  if (own_lane() < count) work(own_lane());
#else
  for (int lane = 0; lane < count; ++lane) work(lane);
#endif
}

template <class F>
SPANCOVER_HD void each_in(LaneMask mask, F work) {
#ifdef __CUDA_ARCH__
  if (has_lane(mask, own_lane())) work(own_lane());
#else
  for (; mask != 0; mask &= mask - 1) work(lowest_bit(mask));
#endif
}

template <class F>
SPANCOVER_HD void only([[maybe_unused]] int lane, F work) {
#ifdef __CUDA_ARCH__
  if (own_lane() != lane) return;
#endif
  work();
}

/// The lanes for which `test` holds.
template <class F>
SPANCOVER_HD LaneMask ballot(F test) {
#ifdef __CUDA_ARCH__
  return __ballot_sync(whole_warp, test(own_lane()));
#else
  LaneMask mask = 0;
  SPANCOVER_LANE_REDUCTION
  for (int lane = 0; lane < lane_count; ++lane) mask |= static_cast<LaneMask>(test(lane)) << lane;
  return mask;
#endif
}

/// The same for the lanes below `count`. On a CPU it is a plain loop, for a test with vectors of
/// its own.
template <class F>
SPANCOVER_HD LaneMask ballot_below(int count, F test) {
#ifdef __CUDA_ARCH__
  return __ballot_sync(whole_warp, own_lane() < count && test(own_lane()));
#else
  LaneMask mask = 0;
  for (int lane = 0; lane < count; ++lane) mask |= static_cast<LaneMask>(test(lane)) << lane;
  return mask;
#endif
}

template <class F>
SPANCOVER_HD bool any(F test) {
#ifdef __CUDA_ARCH__
  return __any_sync(whole_warp, test(own_lane())) != 0;
#else
  std::int32_t found = 0;
  SPANCOVER_LANE_REDUCTION
  for (int lane = 0; lane < lane_count; ++lane) found |= test(lane) ? -1 : 0;
  return found != 0;
#endif
}

template <class F>
SPANCOVER_HD std::uint32_t least_word(F value) {
#ifdef __CUDA_ARCH__
  std::uint32_t result = value(own_lane());
  for (int step = lane_count / 2; step > 0; step /= 2) {
    result = lesser(result, __shfl_xor_sync(whole_warp, result, step));
  }
#else
  std::uint32_t result = ~0U;
  SPANCOVER_LANE_REDUCTION
  for (int lane = 0; lane < lane_count; ++lane) result = lesser<std::uint32_t>(result, value(lane));
#endif
  return result;
}

/// This and the next take floats that are not negative. They order as integers, which vectorise.
template <class F>
SPANCOVER_HD float least(F value) {
  return std::bit_cast<float>(
      least_word([&](int lane) { return std::bit_cast<std::uint32_t>(value(lane)); }));
}

template <class F>
SPANCOVER_HD float greatest(F value) {
  return std::bit_cast<float>(
      ~least_word([&](int lane) { return ~std::bit_cast<std::uint32_t>(value(lane)); }));
}

SPANCOVER_HD inline double least(const PerLane<double>& values) {
#ifdef __CUDA_ARCH__
  double result = values[0];
  for (int step = lane_count / 2; step > 0; step /= 2) {
    result = lesser(result, __shfl_xor_sync(whole_warp, result, step));
  }
  return result;
#else
  // A compiler may not reorder a plain loop over doubles, so this one spells out the vectors.
  constexpr int width = 4;
  std::array<double, width> low;
  SPANCOVER_VECTOR_LOOP
  for (int i = 0; i < width; ++i) {
    const auto pair = [&](int at) { return lesser(values[at + i], values[at + width + i]); };
    low[i] = lesser(lesser(pair(0), pair(8)), lesser(pair(16), pair(24)));
  }
  return lesser(lesser(low[0], low[1]), lesser(low[2], low[3]));
#endif
}

/// The least of `value(lane)` over the lanes of `mask`; infinite if there is none.
template <class F>
SPANCOVER_HD double least_in(LaneMask mask, F value) {
  PerLane<double> values;
  each([&](int lane) {
    const double own = value(lane);
    values[lane] = has_lane(mask, lane) ? own : infinity;
  });
  return least(values);
}

SPANCOVER_HD inline int lane_of_least(const PerLane<float>& values) {
  const float best = least([&](int lane) { return values[lane]; });
  return lowest_bit(ballot([&](int lane) { return values[lane] == best; }));
}

/// Lowers a word that only this warp's crew uses, though several lanes may do so at once.
SPANCOVER_HD inline void lower(int& target, int value) {
#ifdef __CUDA_ARCH__
  atomicMin(&target, value);
#else
  target = lesser(target, value);
#endif
}

/// Reads such a word while others may lower it.
SPANCOVER_HD inline int peek(int& target) {
#ifdef __CUDA_ARCH__
  return __shfl_sync(whole_warp, own_lane() == 0 ? atomicAdd(&target, 0) : 0, 0);
#else
  return target;
#endif
}

/// One lane's value, for all lanes.
template <class T>
SPANCOVER_HD T broadcast(const PerLane<T>& values, int lane) {
#ifdef __CUDA_ARCH__
  return shuffle(values[0], lane);
#else
  return values[lane];
#endif
}

/// Calls `use(i, fetch(i))` in all lanes, for each i of `mask` in order. A warp fetches all at
/// once, and so waits for memory only once.
template <class Fetch, class Use>
SPANCOVER_HD void in_turn(LaneMask mask, Fetch fetch, Use use) {
#ifdef __CUDA_ARCH__
  decltype(fetch(0)) own{};
  if (has_lane(mask, own_lane())) own = fetch(own_lane());
  for (; mask != 0; mask &= mask - 1) use(lowest_bit(mask), shuffle(own, lowest_bit(mask)));
#else
  for (; mask != 0; mask &= mask - 1) use(lowest_bit(mask), fetch(lowest_bit(mask)));
#endif
}

/// Writes once for the warp, after every lane has read the old value.
template <class T>
SPANCOVER_HD void store(T& target, const T& value) {
#ifdef __CUDA_ARCH__
  __syncwarp();
  if (own_lane() == 0) target = value;
  __syncwarp();
#else
  target = value;
#endif
}

/// One atomic addition for the warp. Returns the value before it.
SPANCOVER_HD inline Count reserve(Count& counter, Count amount) {
#ifdef __CUDA_ARCH__
  return __shfl_sync(whole_warp, own_lane() == 0 ? atomic_add(counter, amount) : Count{0}, 0);
#else
  return atomic_add(counter, amount);
#endif
}

}  // namespace warp
}  // namespace spancover::SPANCOVER_BACKEND
