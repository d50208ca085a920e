#pragma once

#include "../device/buffer.hpp"
#include "../device/crew.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// A priority queue of slots. Each slot has a key, and each group of neighbouring pages has a
/// floor: at most the least of its keys. The floors are few enough for shared memory. A warp looks
/// at 32 keys or floors at a time, and can be given a share of the groups.
class SlotQueue {
 public:
  static constexpr int idle = std::numeric_limits<int>::max();
  static constexpr int most_groups = 16 * lane_count;

  using Floors = std::array<int, most_groups>;

  struct Entry {
    int slot;
    int key;
  };

  /// There is at least one page.
  SPANCOVER_HD SlotQueue(View<Row<int>> keys, Floors& floors, int page_count)
      : keys_{keys}, floors_{floors}, page_count_{page_count} {
    assert(page_count > 0);
    while ((page_count - 1) >> group_bits_ >= most_groups) ++group_bits_;
    group_count_ = ((page_count - 1) >> group_bits_) + 1;
  }

  /// For each page, before any other call. Its `barred` slots never come up, whatever they are
  /// offered.
  SPANCOVER_HD void clear_page(int place, LaneMask barred) const {
    warp::each([&](int lane) { keys_[place][lane] = has_lane(barred, lane) ? -1 : idle; });
    if (place % lane_count == 0 && place < most_groups)
      warp::each([&](int lane) { floors_[place + lane] = idle; });
  }

  /// Lowers a slot's key. For one lane, or for several at once.
  SPANCOVER_HD void offer(int slot, int key) const {
    assert(slot >= 0 && slot < page_count_ * lane_count && key >= 0);
    warp::lower(cell(slot), key);
    warp::lower(floors_[slot >> lane_bits >> group_bits_], key);
  }

  /// At most the least key, and idle only if there is none.
  [[nodiscard]] SPANCOVER_HD int floor(Share share = {}) const {
    warp::sync();
    PerLane<int> least;
    warp::each([&](int lane) { least[lane] = idle; });
    for (int first = share.first; first < group_count_; first += lane_count * share.step) {
      warp::each(
          [&](int lane) { least[lane] = lesser(least[lane], floor_of(first, lane, share)); });
    }
    return static_cast<int>(warp::least_word([&](int lane) { return least[lane]; }));
  }

  /// Takes out all slots whose keys are at most `threshold`. For each page that has any, it calls
  /// `take(place, slots, keys)`. Returns the cost.
  template <class F>
  SPANCOVER_HD Cost take_all(int threshold, Share share, F take) const {
    Cost cost = 0;
    for (int first = share.first; first < group_count_; first += lane_count * share.step) {
      LaneMask groups =
          warp::ballot([&](int lane) { return floor_of(first, lane, share) <= threshold; });
      for (; groups != 0; groups &= groups - 1) {
        const int group = first + lowest_bit(groups) * share.step;
        std::uint32_t left = idle;
        for (int place = group << group_bits_; place < end_of(group); ++place, cost += 90) {
          PerLane<int> keys;
          warp::each([&](int lane) { keys[lane] = keys_[place][lane]; });
          const LaneMask due =
              warp::ballot([&](int lane) { return is_due(keys[lane], threshold); });
          left = lesser(left, warp::least_word([&](int lane) {
                          return is_due(keys[lane], threshold) ? idle : keys[lane];
                        }));
          if (due == 0) continue;
          warp::each_in(due, [&](int lane) { keys_[place][lane] = idle; });
          take(place, due, keys);
        }
        warp::store(floors_[group], static_cast<int>(left));
      }
    }
    return cost;
  }

  /// Takes out the first such slot from `group` on, and moves `group` to its own. The key is idle
  /// if there is none.
  SPANCOVER_HD Entry take_next(int threshold, int& group) const {
    warp::sync();
    while (group < group_count_) {
      const int first = group & -lane_count;
      const LaneMask groups =
          warp::ballot([&](int lane) { return floor_of(first, lane, {}) <= threshold; }) >>
          (group - first);
      group = groups == 0 ? first + lane_count : group + lowest_bit(groups);
      if (groups == 0) continue;
      std::uint32_t left = idle;
      for (int place = group << group_bits_; place < end_of(group); ++place) {
        const Row<int>& keys = keys_[place];
        const LaneMask due = warp::ballot([&](int lane) { return is_due(keys[lane], threshold); });
        if (due != 0) {
          const Entry entry{place << lane_bits | lowest_bit(due), keys[lowest_bit(due)]};
          warp::store(cell(entry.slot), int{idle});
          return entry;
        }
        left = lesser(left, warp::least_word([&](int lane) { return keys[lane]; }));
      }
      warp::store(floors_[group], static_cast<int>(left));
    }
    return {0, idle};
  }

  [[nodiscard]] SPANCOVER_HD int page_count() const { return page_count_; }

 private:
  [[nodiscard]] SPANCOVER_HD int& cell(int slot) const {
    return reinterpret_cast<int*>(&keys_[0])[slot];
  }

  /// The page after a group's last.
  [[nodiscard]] SPANCOVER_HD int end_of(int group) const {
    return lesser((group + 1) << group_bits_, page_count_);
  }

  /// Of a lane's group, where lane 0 has group `first`.
  [[nodiscard]] SPANCOVER_HD int floor_of(int first, int lane, Share share) const {
    const int group = first + lane * share.step;
    // A CPU reads whole vectors, and clear_page() has filled them.
    return !is_gpu || group < group_count_ ? floors_[group] : idle;
  }

  /// A barred key is negative, so without its sign it is above every threshold, and above idle.
  SPANCOVER_HD static bool is_due(std::uint32_t key, std::uint32_t threshold) {
    return key <= threshold;
  }

  View<Row<int>> keys_;
  Floors& floors_;
  int page_count_;
  int group_bits_ = 0;  ///< A group has 2^bits pages.
  int group_count_;
};

}  // namespace spancover::SPANCOVER_BACKEND
