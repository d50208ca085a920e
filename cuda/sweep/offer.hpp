// One vertex's paths, held in registers while they are offered along its arcs. This is the inner
// loop of a sweep, so it has a form for a GPU and one for AVX2, beside the plain one that says what
// they do.
#pragma once

#include "paths.hpp"

#if defined(__x86_64__) && defined(__GNUC__) && !defined(__CUDACC__)
#define SPANCOVER_HAS_AVX2
#include <immintrin.h>
#endif

namespace spancover::SPANCOVER_BACKEND {

/// An arc as a sweep sees it.
struct SweptArc {
  int head;  ///< A slot.
  int step;  ///< In quanta.
};

/// An arc for each lane.
struct SweptArcs {
  PerLane<int> heads;
  PerLane<int> steps;
};

#ifndef __CUDA_ARCH__

class Offer {
 public:
  /// `least_fall` is a power of two.
  Offer(const Paths& paths, int least_fall) : own_{paths}, least_fall_{least_fall} {}

  /// Whether lower() would bring a path down by `least_fall` or more.
  [[nodiscard]] bool gains(const Paths& paths, int step) const {
    Quanta falls = 0;
    for (int i = 0; i < Paths::count; ++i) falls |= paths.lengths[i] - lowered(paths, i, step);
    return falls >= least_fall_;
  }

  /// Brings `paths` down to these plus `step`. Other warps of the crew may do the same at once.
  void lower(Paths& paths, int step) const {
    for (int i = 0; i < Paths::count; ++i) paths.lengths[i] = lowered(paths, i, step);
  }

  void copy_to(Paths& paths) const { paths = own_; }

 private:
  [[nodiscard]] Quanta lowered(const Paths& paths, int i, int step) const {
    const Quanta own = own_.lengths[i];
    const Quanta offered = own + lesser<Quanta>(step, unreached - own);
    return lesser<Quanta>(paths.lengths[i], offered);
  }

  Paths own_;
  int least_fall_;
};

/// Fills `arcs` with `fetch(i)` for each i below `count`, at most 32, and returns those that gain.
template <class Kind, class Fetch>
LaneMask gaining_arcs(const Kind& offer, View<Paths> paths, int count, Fetch fetch,
                      SweptArcs& arcs) {
  // Whether a path falls is as good as random, so this loop does without a branch.
  LaneMask gaining = 0;
  for (int i = 0; i < count; ++i) {
    const SweptArc arc = fetch(i);
    arcs.heads[i] = arc.head;
    arcs.steps[i] = arc.step;
    gaining |= LaneMask{offer.gains(paths[arc.head], arc.step)} << i;
  }
  return gaining;
}

#else

/// To test, eight lanes read a vertex's paths, so a warp tests four arcs at once. To lower, each
/// lane sends two atomic minima, and waits for neither.
class Offer {
 public:
  static constexpr int lanes_per_arc = 8;

  __device__ Offer(const Paths& paths, int least_fall)
      : quads_{quad(paths, 0), quad(paths, 1)},
        own_{paths.at(0, warp::own_lane()), paths.at(1, warp::own_lane())},
        least_fall_{least_fall} {}

  /// For the eight paths that this lane reads.
  [[nodiscard]] __device__ bool gains_in_lane(const Paths& paths, int step) const {
    const auto fall = [&](int half) {
      const int4 theirs = quad(paths, half);
      const int4 ours = quads_[half];
      return max(max(theirs.x - ours.x, theirs.y - ours.y),
                 max(theirs.z - ours.z, theirs.w - ours.w));
    };
    return max(fall(0), fall(1)) >= step + least_fall_;
  }

  [[nodiscard]] __device__ bool gains(const Paths& paths, int step) const {
    return warp::any([&](int /*lane*/) { return gains_in_lane(paths, step); });
  }

  __device__ void lower(Paths& paths, int step) const {
    for (int half = 0; half < 2; ++half)
      warp::lower(paths.at(half, warp::own_lane()), own_[half] + step);
  }

  __device__ void copy_to(Paths& paths) const {
    warp::each_below(lanes_per_arc, [&](int /*lane*/) {
      for (int half = 0; half < 2; ++half)
        reinterpret_cast<int4*>(&paths)[place(half)] = quads_[half];
    });
  }

 private:
  __device__ static int place(int half) {
    return half * lanes_per_arc + static_cast<int>(threadIdx.x % lanes_per_arc);
  }
  __device__ static int4 quad(const Paths& paths, int half) {
    return reinterpret_cast<const int4*>(&paths)[place(half)];
  }

  // No caller needs both forms, and the compiler loads only the one that it does.
  std::array<int4, 2> quads_;
  std::array<int, 2> own_;
  int least_fall_;
};

template <class Fetch>
__device__ LaneMask gaining_arcs(const Offer& offer, View<Paths> paths, int count, Fetch fetch,
                                 SweptArcs& arcs) {
  constexpr int at_once = lane_count / Offer::lanes_per_arc;
  const int lane = warp::own_lane();
  const SweptArc own = fetch(lesser(lane, count - 1));
  arcs.heads[lane] = own.head;
  arcs.steps[lane] = own.step;
  LaneMask gaining = 0;
#pragma unroll 2
  for (int first = 0; first < count; first += at_once) {
    const int i = first + lane / Offer::lanes_per_arc;
    const SweptArc arc = warp::shuffle(own, i);
    gaining |= LaneMask{offer.gains_in_lane(paths[arc.head], arc.step)} << i;
  }
  for (int step = lane_count / 2; step > 0; step /= 2)
    gaining |= __shfl_xor_sync(warp::whole_warp, gaining, step);
  return gaining & lanes_below(count);
}

#endif

#ifdef SPANCOVER_HAS_AVX2
/// With saturating vector instructions, which no compiler finds by itself.
class Avx2Offer {
 public:
  [[gnu::target("avx2")]] Avx2Offer(const Paths& paths, int least_fall)
      : large_{_mm256_set1_epi16(static_cast<short>(-least_fall))} {
    for (int i = 0; i < count; ++i) vectors_[i] = reinterpret_cast<const __m256i*>(&paths)[i];
  }

  [[gnu::target("avx2")]] [[nodiscard]] bool gains(const Paths& paths, int step) const {
    const __m256i steps = _mm256_set1_epi16(static_cast<short>(step));
    __m256i falls = _mm256_setzero_si256();
    for (int i = 0; i < count; ++i) {
      const __m256i own = reinterpret_cast<const __m256i*>(&paths)[i];
      falls = _mm256_or_si256(falls, _mm256_subs_epu16(own, _mm256_adds_epu16(vectors_[i], steps)));
    }
    return _mm256_testz_si256(falls, large_) == 0;
  }

  [[gnu::target("avx2")]] void lower(Paths& paths, int step) const {
    const __m256i steps = _mm256_set1_epi16(static_cast<short>(step));
    for (int i = 0; i < count; ++i) {
      __m256i& own = reinterpret_cast<__m256i*>(&paths)[i];
      own = _mm256_min_epu16(own, _mm256_adds_epu16(vectors_[i], steps));
    }
  }

  [[gnu::target("avx2")]] void copy_to(Paths& paths) const {
    for (int i = 0; i < count; ++i) reinterpret_cast<__m256i*>(&paths)[i] = vectors_[i];
  }

 private:
  static constexpr int count = sizeof(Paths) / sizeof(__m256i);

  __m256i vectors_[count];  // std::array would drop the type's attributes.
  __m256i large_;
};
#endif

}  // namespace spancover::SPANCOVER_BACKEND
