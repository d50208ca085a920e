// A crew is the warps that share one task. On a GPU it is a block. On a CPU one thread
// does the work of all, and only the costs are dealt out.
//
// Crew code follows three rules, so that it means the same on both:
//  - outside deal() and alone(), all members take the same way, and write no memory that another
//    uses before the next sync();
//  - the items of one deal() give the same result in any order;
//  - no result depends on the number of members.
#pragma once

#include <algorithm>
#include <utility>

#include "warp.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// Estimated warp instructions.
using Cost = Count;

/// Of a crew. A multiprocessor's registers hold no more warps of a tile's task.
inline constexpr int most_members = 16;

/// Every `step`-th item from `first` on.
struct Share {
  int first = 0;
  int step = 1;
};

inline constexpr Cost sync_cost = 20;

/// A T that one member fills and all read, kept in the crew's shared memory. Unlike any other T in
/// memory, it may have PerLane members.
template <class T>
class Shared {
 public:
#ifdef __CUDA_ARCH__
  __device__ T& operator*() { return lanes_[warp::own_lane()].value; }
#else
  SPANCOVER_HD T& operator*() { return lanes_[0].value; }
#endif

 private:
  /// At an odd stride, the lanes' words lie in different banks.
  union Padded {
    T value;
    std::array<char, (sizeof(T) / alignof(T) | 1U) * alignof(T)> bytes;
  };

#ifdef __CUDA_ARCH__
  std::array<Padded, lane_count> lanes_;
#else
  std::array<Padded, 1> lanes_;
#endif
};

#ifdef __CUDA_ARCH__

/// What a crew needs of shared memory for itself. It starts as zeros. All its words have 32 bits,
/// since a card takes the greater of two longer ones by a loop.
struct CrewBoard {
  struct alignas(8) Meeting {
    unsigned longest;  ///< Of the members' costs since the last sync.
    unsigned vote;     ///< The complement of their least value.
  };

  /// Syncs use these in turn. Each clears the one that no member can be reading or writing.
  std::array<Meeting, 4> meetings;
  unsigned places;
};

/// The CPU's form, below, says what each function means.
class Crew {
 public:
  __device__ explicit Crew(CrewBoard& board)
      : board_{board}, member_{warp::shuffle(static_cast<int>(threadIdx.x / lane_count), 0)} {}

  [[nodiscard]] __device__ Share share() const {
    return {member_, static_cast<int>(blockDim.x / lane_count)};
  }

  __device__ void sync() { meet(); }

  __device__ int sync(int value) {
    warp::only(0, [&] { atomicMax(&board_.meetings[turn_].vote, ~static_cast<unsigned>(value)); });
    return static_cast<int>(~meet());
  }

  template <class F>
  __device__ void deal(int count, F work) {
    for (int item = share().first; item < count; item += share().step) spend(work(item));
  }

  template <class F>
  __device__ void spread(int count, F work) {
    deal(count, work);
    sync();
  }

  template <class F>
  __device__ int alone(F work) {
    Cost cost = 0;
    const int value = share().first == 0 ? work(cost) : std::numeric_limits<int>::max();
    spend(cost);
    return sync(value);
  }

  __device__ int take_places(int count) {
    const unsigned first = warp::own_lane() == 0 ? atomicAdd(&board_.places, count) : 0;
    return static_cast<int>(warp::shuffle(first, 0) - counted_);
  }

  __device__ int count_places() {
    const unsigned before = counted_;
    counted_ = board_.places;
    return static_cast<int>(counted_ - before);
  }

  __device__ void spend(Cost cost) { spent_ += static_cast<unsigned>(cost); }
  __device__ void spend_on_share(Cost cost) { spend(cost); }

  [[nodiscard]] __device__ Cost clock() const { return clock_ + spent_; }
  [[nodiscard]] __device__ Cost work() const { return work_ + spent_; }

 private:
  /// Returns the vote.
  __device__ unsigned meet() {
    warp::only(0, [&] { atomicMax(&board_.meetings[turn_].longest, spent_); });
    __syncthreads();
    const CrewBoard::Meeting met = board_.meetings[turn_];
    if (threadIdx.x == 0) board_.meetings[turn_ ^ 2U] = {};
    turn_ = (turn_ + 1) % 4;
    clock_ += met.longest;
    work_ += spent_;
    spent_ = sync_cost;
    return met.vote;
  }

  CrewBoard& board_;
  int member_;  ///< From a shuffle, which tells the assembler that all lanes have the same.
  unsigned turn_ = 0;
  unsigned counted_ = 0;
  unsigned spent_ = 0;  ///< Since the last sync.
  Cost clock_ = 0;
  Cost work_ = 0;
};

#else

class Crew {
 public:
  /// `width` is a power of two.
  explicit Crew(int width) : width_{width} {
    assert(std::has_single_bit(unsigned(width)) && width <= most_members);
  }

  /// The items that are this member's, in a loop that it runs by itself.
  [[nodiscard]] static Share share() { return {}; }

  /// Waits for all members.
  void sync() { spend(sync_cost); }

  /// The same, and returns the least of their values, which are not negative.
  int sync(int value) {
    sync();
    return value;
  }

  /// Deals out the calls `work(item)`, which return their costs.
  template <class F>
  void deal(int count, F work) {
    std::array<Cost, most_members> loads{};
    Cost longest = 0;
    Cost all = 0;
    for (int item = 0; item < count; ++item) {
      const Cost cost = work(item);
      longest = std::max(longest, loads[item & (width_ - 1)] += cost);
      all += cost;
    }
    clock_ += longest;
    work_ += all;
  }

  /// The same, and syncs.
  template <class F>
  void spread(int count, F work) {
    deal(count, work);
    sync();
  }

  /// One member calls `work(cost)`, and all get what it returns, as from sync().
  template <class F>
  int alone(F work) {
    Cost cost = 0;
    const int value = work(cost);
    clock_ += cost;
    work_ += cost;
    return sync(value);
  }

  /// The first of `count` places in a list that the members fill side by side.
  int take_places(int count) { return (places_ += count) - count; }

  /// After a sync, and before the next: how many were taken. The next list starts at 0 again.
  int count_places() { return std::exchange(places_, 0); }

  /// For what every member does.
  void spend(Cost cost) {
    clock_ += cost;
    work_ += cost * width_;
  }

  /// For a loop over share(). Chance gives the busiest member about twice its due.
  void spend_on_share(Cost cost) {
    clock_ += std::min(cost, 2 * cost >> lowest_bit(width_));
    work_ += cost;
  }

  /// The cost so far of the busiest member, with its waits, and that of all the work.
  [[nodiscard]] Cost clock() const { return clock_; }
  [[nodiscard]] Cost work() const { return work_; }

 private:
  int width_;
  int places_ = 0;
  Cost clock_ = 0;
  Cost work_ = 0;
};

#endif

}  // namespace spancover::SPANCOVER_BACKEND
