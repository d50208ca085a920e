// Everything under cuda/ is compiled twice: by nvcc into spancover::gpu, and by the host compiler,
// over Thrust's TBB system, into spancover::cpu. Only cuda/device/ knows which.
#pragma once

#ifdef __CUDACC__
#define SPANCOVER_BACKEND gpu
#define SPANCOVER_HD __host__ __device__
#define SPANCOVER_CALLED_ON_GPU __noinline__
#else
#define SPANCOVER_BACKEND cpu
#define SPANCOVER_HD
#define SPANCOVER_CALLED_ON_GPU
#ifndef THRUST_DEVICE_SYSTEM
#define THRUST_DEVICE_SYSTEM THRUST_DEVICE_SYSTEM_TBB
#endif
#endif

#include <cassert>
#include <cstdint>
#include <limits>
#include <spancover/detail/margins.hpp>
#include <spancover/error.hpp>
#include <string>

namespace spancover::SPANCOVER_BACKEND {

#ifdef __CUDACC__
inline constexpr bool is_gpu = true;
#else
inline constexpr bool is_gpu = false;
#endif

using Count = std::int64_t;

inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr float float_infinity = std::numeric_limits<float>::infinity();

// By value, unlike std::min: device code may not bind a reference to a host constant.
template <class T>
SPANCOVER_HD constexpr T lesser(T a, T b) {
  return b < a ? b : a;
}

template <class T>
SPANCOVER_HD constexpr T greater(T a, T b) {
  return a < b ? b : a;
}

SPANCOVER_HD constexpr Count divide_up(Count a, Count b) { return (a + b - 1) / b; }

/// Position of the lowest set bit of a word that is not zero.
SPANCOVER_HD inline int lowest_bit(std::uint32_t word) {
#ifdef __CUDA_ARCH__
  return __clz(static_cast<int>(__brev(word)));
#else
  return __builtin_ctz(word);
#endif
}

SPANCOVER_HD inline int bit_count(std::uint32_t word) {
#ifdef __CUDA_ARCH__
  return __popc(word);
#else
  return __builtin_popcount(word);
#endif
}

#ifdef __CUDACC__
inline void check(cudaError_t status) {
  if (status == cudaErrorMemoryAllocation)
    throw DeviceError{"the GPU ran out of memory, and a lower `memory` may help"};
  if (status != cudaSuccess)
    throw DeviceError{std::string{"the GPU failed: "} + cudaGetErrorString(status)};
}
#endif

}  // namespace spancover::SPANCOVER_BACKEND
