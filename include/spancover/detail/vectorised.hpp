#pragma once

#include <cstdlib>

namespace spancover::detail {

#if defined(__x86_64__) && defined(__GNUC__)

/// Setting SPANCOVER_NO_AVX2 forces the code that any x86-64 runs.
inline bool use_avx2() {
  static const bool usable =
      __builtin_cpu_supports("avx2") && std::getenv("SPANCOVER_NO_AVX2") == nullptr;
  return usable;
}

template <class F>
[[gnu::target("avx2"), gnu::flatten, gnu::noinline]] auto with_avx2(const F& work) {
  return work();
}

template <class F>
[[gnu::noinline]] auto without_avx2(const F& work) {
  return work();
}

/// Runs `work`, inlined whole into a copy compiled for AVX2 where the processor has it. Neither
/// copy fuses multiplications with additions, so both give the same bits. Inside `work`, a nested
/// call of this function stays a call.
template <class F>
auto vectorised(const F& work) {
  return use_avx2() ? with_avx2(work) : without_avx2(work);
}

#else

template <class F>
auto vectorised(const F& work) {
  return work();
}

#endif

}  // namespace spancover::detail
