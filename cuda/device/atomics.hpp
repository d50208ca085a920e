// Updates of a word by several items of one launch. None orders any other memory.
#pragma once

#include <atomic>
#include <bit>
#include <type_traits>

#include "backend.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// Returns the value before the addition.
template <class T>
SPANCOVER_HD T atomic_add(T& target, std::type_identity_t<T> amount) {
#ifdef __CUDA_ARCH__
  using Word = std::conditional_t<sizeof(T) == 8, unsigned long long, unsigned>;
  return static_cast<T>(atomicAdd(reinterpret_cast<Word*>(&target), static_cast<Word>(amount)));
#else
  return std::atomic_ref{target}.fetch_add(amount, std::memory_order_relaxed);
#endif
}

SPANCOVER_HD inline int atomic_exchange(int& target, int value) {
#ifdef __CUDA_ARCH__
  return atomicExch(&target, value);
#else
  return std::atomic_ref{target}.exchange(value, std::memory_order_relaxed);
#endif
}

SPANCOVER_HD inline void atomic_or(std::uint64_t& target, std::uint64_t bits) {
#ifdef __CUDA_ARCH__
  atomicOr(reinterpret_cast<unsigned long long*>(&target), bits);
#else
  std::atomic_ref{target}.fetch_or(bits, std::memory_order_relaxed);
#endif
}

/// This and the next take counts or doubles that are not negative, which order as their bits do.
template <class T>
SPANCOVER_HD void atomic_max(T& target, std::type_identity_t<T> value) {
#ifdef __CUDA_ARCH__
  atomicMax(reinterpret_cast<long long*>(&target), std::bit_cast<long long>(value));
#else
  const std::atomic_ref shared{target};
  T seen = shared.load(std::memory_order_relaxed);
  while (seen < value && !shared.compare_exchange_weak(seen, value, std::memory_order_relaxed)) {
  }
#endif
}

template <class T>
SPANCOVER_HD void atomic_min(T& target, std::type_identity_t<T> value) {
#ifdef __CUDA_ARCH__
  atomicMin(reinterpret_cast<long long*>(&target), std::bit_cast<long long>(value));
#else
  const std::atomic_ref shared{target};
  T seen = shared.load(std::memory_order_relaxed);
  while (value < seen && !shared.compare_exchange_weak(seen, value, std::memory_order_relaxed)) {
  }
#endif
}

}  // namespace spancover::SPANCOVER_BACKEND
