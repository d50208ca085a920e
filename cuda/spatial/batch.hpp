// A batch is several clouds that run as one job, so that they share their launches. They may lie
// upon one another, but no pair has a point in each. A single input is a batch of one.
//
// Every list of points or vertices keeps each cloud together, and the clouds in their order. The
// ball tree spans them all, and a walk leaves out the nodes that hold nothing of its own cloud.
#pragma once

#include "../device/executor.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// The positions of a list from `first` to just before `end`.
struct Slice {
  int first;
  int end;

  [[nodiscard]] SPANCOVER_HD int size() const { return end - first; }
  [[nodiscard]] SPANCOVER_HD bool holds(int i) const { return both(i >= first, i < end); }
  [[nodiscard]] SPANCOVER_HD int clamp(int i) const { return greater(first, lesser(i, end - 1)); }

  [[nodiscard]] SPANCOVER_HD bool meets(int from, int to) const {
    return both(from<end, to> first);
  }

  /// What it shares with [from, to). The size is 0 or less if that is nothing.
  [[nodiscard]] SPANCOVER_HD Slice cut(Count from, Count to) const {
    return {static_cast<int>(greater<Count>(first, from)),
            static_cast<int>(lesser<Count>(end, to))};
  }
};

/// The first number below `count` that fails a test which all smaller ones pass, or else `count`.
template <class F>
SPANCOVER_HD int first_failing(int count, F passes) {
  int low = 0;
  while (low < count) {
    const int middle = low + (count - low) / 2;
    passes(middle) ? low = middle + 1 : count = middle;
  }
  return low;
}

/// What one cloud has of one aligned run of a list. It may be empty.
struct CloudPiece : Slice {
  int cloud;
};

/// Where the clouds lie in one list.
struct BatchView {
  View<int> starts;  ///< Of each cloud, and then the list's size.
  int count;

  SPANCOVER_HD Slice operator[](int cloud) const { return {starts[cloud], starts[cloud + 1]}; }

  [[nodiscard]] SPANCOVER_HD Slice cloud_of(int position) const {
    return (*this)[first_failing(count - 1, [&](int i) { return starts[i + 1] <= position; })];
  }

  /// For runs of `length`. A piece's number is that of its run plus that of its cloud.
  [[nodiscard]] SPANCOVER_HD CloudPiece piece(Count number, int length) const {
    const int cloud =
        first_failing(count - 1, [&](int i) { return starts[i + 1] / length + i + 1 <= number; });
    const Count first = (number - cloud) * length;
    return {(*this)[cloud].cut(first, first + length), cloud};
  }
};

class BatchStarts {
 public:
  /// `starts` has that of each cloud, and then the size of the list.
  explicit BatchStarts(std::span<const int> starts) : starts_{starts}, size_{starts.back()} {}

  /// For a list of positions in the list of `whole`.
  BatchStarts(const Executor& executor, const BatchStarts& whole, const Buffer<int>& chosen)
      : starts_{whole.starts_.size()} {
    follow(executor, whole, chosen);
  }

  /// The same in place. `whole` may be this.
  void follow(const Executor& executor, const BatchStarts& whole, const Buffer<int>& chosen) {
    const auto old = whole.starts_.view();
    const auto fresh = starts_.view();
    const auto list = chosen.view();
    const int size = size_ = static_cast<int>(chosen.size());
    const auto find = [=] SPANCOVER_HD(Count cloud) {
      fresh[cloud] = first_failing(size, [&](int i) { return list[i] < old[cloud]; });
    };
    executor.for_each(starts_.size(), find, 300);
  }

  [[nodiscard]] BatchView view() const {
    return {starts_.view(), static_cast<int>(starts_.size() - 1)};
  }

  [[nodiscard]] Count piece_count(int length) const {
    return divide_up(size_, length) + view().count - 1;
  }

 private:
  Buffer<int> starts_;
  int size_ = 0;
};

}  // namespace spancover::SPANCOVER_BACKEND
