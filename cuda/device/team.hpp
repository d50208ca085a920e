// A team works on 32 lanes in step. On a GPU it is a warp, with a thread for each lane; on a CPU it
// is one thread, whose lane loops become vector instructions.
//
// Team code follows three rules, so that it means the same on both:
//  - control flow outside the functions below is the same in every lane;
//  - a lane touches only its own element of a PerLane or a Row, unless sync() came between;
//  - any other write to memory goes through store().
#pragma once

#include <array>
#include <bit>
#include <spancover/detail/vectorised.hpp>

#include "backend.hpp"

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

/// Unlike &&, this takes no branch, so a lane loop stays vectorised.
SPANCOVER_HD constexpr bool both(bool a, bool b) { return a & b; }

/// A float for each lane, in memory: one coalesced read on a GPU.
struct alignas(sizeof(float) * lane_count) Row : std::array<float, lane_count> {};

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

namespace team {

#ifdef __CUDA_ARCH__
inline constexpr LaneMask whole_warp = 0xFFFFFFFF;
__device__ inline int own_lane() { return static_cast<int>(threadIdx.x) % lane_count; }

template <class F>
__device__ __noinline__ auto call(const F& work) {
  return work();
}
#endif

/// Compiles `work` once, not at each place that leads here. For steps that are large and rare.
template <class F>
SPANCOVER_HD auto out_of_line(const F& work) {
#if defined(__CUDA_ARCH__)
  return call(work);
#elif defined(__CUDACC__)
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

/// The least of floats that are not negative. They order as integers, which vectorise.
template <class F>
SPANCOVER_HD float least(F value) {
#ifdef __CUDA_ARCH__
  float result = value(own_lane());
  for (int step = lane_count / 2; step > 0; step /= 2) {
    result = lesser(result, __shfl_xor_sync(whole_warp, result, step));
  }
  return result;
#else
  auto result = std::bit_cast<std::int32_t>(float_infinity);
  SPANCOVER_LANE_REDUCTION
  for (int lane = 0; lane < lane_count; ++lane) {
    result = lesser(result, std::bit_cast<std::int32_t>(value(lane)));
  }
  return std::bit_cast<float>(result);
#endif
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

SPANCOVER_HD inline int lane_of_least(const PerLane<float>& values) {
  const float best = least([&](int lane) { return values[lane]; });
  return lowest_bit(ballot([&](int lane) { return values[lane] == best; }));
}

/// Lowers `row` to `base + step` in each lane, and tells whether any lane fell by `least_fall`
/// units in the last place. That must be a power of two.
SPANCOVER_HD inline bool lower(Row& row, const PerLane<float>& base, float step, int least_fall) {
#ifdef __CUDA_ARCH__
  const float offer = base[0] + step;
  const int fall = __float_as_int(row[own_lane()]) - __float_as_int(offer);
  if (fall > 0) row[own_lane()] = offer;
  return __any_sync(whole_warp, fall >= least_fall) != 0;
#else
  std::int32_t fell = 0;
  SPANCOVER_LANE_LOOP
  for (int lane = 0; lane < lane_count; ++lane) {
    const auto before = std::bit_cast<std::int32_t>(row[lane]);
    const auto after = lesser(before, std::bit_cast<std::int32_t>(base[lane] + step));
    row[lane] = std::bit_cast<float>(after);
    fell |= before - after;
  }
  return fell >= least_fall;
#endif
}

/// One lane's value, for all lanes.
template <class T>
SPANCOVER_HD T broadcast(const PerLane<T>& values, int lane) {
#ifdef __CUDA_ARCH__
  return __shfl_sync(whole_warp, values[0], lane);
#else
  return values[lane];
#endif
}

/// Writes once for the team, after every lane has read the old value.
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

/// One atomic addition for the team. Returns the value before it.
SPANCOVER_HD inline Count reserve(Count& counter, Count amount) {
#ifdef __CUDA_ARCH__
  return __shfl_sync(whole_warp, own_lane() == 0 ? atomic_add(counter, amount) : Count{0}, 0);
#else
  return atomic_add(counter, amount);
#endif
}

}  // namespace team
}  // namespace spancover::SPANCOVER_BACKEND
