#pragma once

#include "../device/buffer.hpp"
#include "../device/team.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// A team's priority queue of slots: a key for each slot, and for each page of 32 slots a key that
/// is at most the least of theirs. The team looks at 32 keys at a time.
class SlotQueue {
 public:
  static constexpr int idle = std::numeric_limits<int>::max();

  SPANCOVER_HD SlotQueue(View<Row<int>> keys, View<Row<int>> page_keys)
      : keys_{keys}, page_keys_{page_keys} {}

  /// Adds a page. Its `barred` slots never come up, whatever they are offered.
  SPANCOVER_HD void add_page(LaneMask barred) {
    team::each([&](int lane) { keys_[page_count_][lane] = has_lane(barred, lane) ? -1 : idle; });
    if (page_count_ % lane_count == 0) {
      team::each([&](int lane) { page_keys_[page_count_ / lane_count][lane] = idle; });
    }
    ++page_count_;
  }

  /// Lowers a slot's key. For one lane, or for several at once.
  SPANCOVER_HD void offer(int slot, int key) const {
    team::lower(cell(keys_, slot), key);
    team::lower(cell(page_keys_, slot >> lane_bits), key);
  }

  /// At most the least key, and idle only if the queue is empty.
  [[nodiscard]] SPANCOVER_HD int floor() const {
    team::sync();
    PerLane<int> least;
    team::each([&](int lane) { least[lane] = idle; });
    for (int row = 0; row < row_count(); ++row) {
      const Row<int>& keys = page_keys_[row];
      team::each([&](int lane) { least[lane] = lesser(least[lane], keys[lane]); });
    }
    return static_cast<int>(team::least_word([&](int lane) { return least[lane]; }));
  }

  /// Page by page, takes out slots whose keys are at most `threshold`, and calls `visit(slot,
  /// key)`, which may make offers. Some such slots can be left.
  template <class F>
  SPANCOVER_HD void drain(int threshold, F visit) const {
    for (int row = 0; row < row_count(); ++row) {
      for (LaneMask due = at_most(page_keys_[row], threshold); due != 0; due &= due - 1) {
        drain_page(row * lane_count + lowest_bit(due), threshold, visit);
      }
    }
  }

  [[nodiscard]] SPANCOVER_HD int row_count() const {
    return (page_count_ + lane_count - 1) >> lane_bits;
  }

 private:
  SPANCOVER_HD static int& cell(View<Row<int>> rows, int i) {
    return rows[i >> lane_bits][i & (lane_count - 1)];
  }

  /// A barred key is negative, so without its sign it is above every threshold.
  SPANCOVER_HD static LaneMask at_most(const Row<int>& keys, std::uint32_t threshold) {
    team::sync();
    return team::ballot(
        [&](int lane) { return static_cast<std::uint32_t>(keys[lane]) <= threshold; });
  }

  template <class F>
  SPANCOVER_HD void drain_page(int place, int threshold, F visit) const {
    Row<int>& keys = keys_[place];
    for (LaneMask due = at_most(keys, threshold); due != 0; due = at_most(keys, threshold)) {
      for (; due != 0; due &= due - 1) {
        team::sync();
        const int key = keys[lowest_bit(due)];
        team::store(keys[lowest_bit(due)], int{idle});
        visit(place << lane_bits | lowest_bit(due), key);
      }
    }
    // Naming this value in a constant would crash nvcc 13.
    team::store(cell(page_keys_, place), static_cast<int>(team::least_word([&](int lane) {
                  return lesser<std::uint32_t>(keys[lane], idle);
                })));
  }

  View<Row<int>> keys_;
  View<Row<int>> page_keys_;
  int page_count_ = 0;
};

}  // namespace spancover::SPANCOVER_BACKEND
