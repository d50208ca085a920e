// Working memory of the teams. A page is 32 consecutive vertices, and a slot is the room for one
// vertex of a page that a sweep uses.
#pragma once

#include "../device/tuning.hpp"
#include "../graph/adjacency.hpp"
#include "paths.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// An edge that a team has added, between two points, and that the graph does not hold yet.
struct OwnEdge {
  int from;
  int to;
};

struct Page {
  int number;
  LaneMask targets;  ///< Its vertices that some source may have to serve.
};

/// For each half of a tile, the sources that have been given an edge to one target.
struct Granted : std::array<LaneMask, 2> {};

/// What is not counted in pages.
struct FixedScratch {
  std::array<RecentArc, 2 * tuning::most_new_edges> own_arcs;
  std::array<OwnEdge, tuning::most_new_edges> own_edges;
  std::array<Row<float>, 2 * lane_count> anchors;
};

struct Scratch {
  int page_room = 0;  ///< A multiple of 32.
  int page_total = 0;
  /// For each page of the graph, what to add to a vertex to get its slot. A page that is not in the
  /// sweep is sent to the 32 slots below 0, whose paths are 0 and so never fall.
  View<int> shifts;
  View<Page> pages;
  View<Paths> paths;
  View<std::int16_t> first_own;  ///< By slot: its first arc among the team's own, or -1.
  View<Granted> granted;
  View<Row<int>> keys;  ///< Of two queues, one after the other.
  View<Row<int>> page_keys;
  View<FixedScratch> fixed;

  SPANCOVER_HD void open(int page, int place) const { shifts[page] = (place - page) * lane_count; }
  SPANCOVER_HD void close(int page) const { open(page, -1); }

  SPANCOVER_HD static int slot_of(View<int> shifts, int vertex) {
    return vertex + shifts[vertex >> lane_bits];
  }
  [[nodiscard]] SPANCOVER_HD int slot_of(int vertex) const { return slot_of(shifts, vertex); }

  [[nodiscard]] SPANCOVER_HD Scratch of_worker(Count worker) const {
    const Count first = worker * page_room;
    return {page_room,
            page_total,
            shifts.from(worker * page_total),
            pages.from(first),
            paths.from((first + 1) * lane_count),
            first_own.from(first * lane_count),
            granted.from(first * lane_count),
            keys.from(2 * first),
            page_keys.from(2 * first / lane_count),
            fixed.from(worker)};
  }
};

/// Divides a budget among teams, anew for each round. One team always gets what it needs.
class ScratchPool {
 public:
  explicit ScratchPool(Count budget) : budget_{budget} {}

  /// For waves of at most `tiles` sweeps, each of at most `most_pages`.
  void prepare(const Executor& executor, int vertex_count, Count most_pages, Count tiles) {
    constexpr Count slot_bytes =
        sizeof(Paths) + sizeof(std::int16_t) + sizeof(Granted) + 2 * sizeof(int) + 1;
    page_total_ = static_cast<int>(divide_up(vertex_count, lane_count));
    page_room_ = static_cast<int>(divide_up(most_pages + 1, lane_count) * lane_count);
    const Count bytes = Count{page_room_} * lane_count * slot_bytes + Count{sizeof(FixedScratch)} +
                        page_total_ * Count{sizeof(int)};
    teams_ = static_cast<int>(
        std::clamp<Count>(budget_ / bytes, 1, std::min<Count>(Executor::team_count(), tiles)));
    const Count pages = Count{teams_} * page_room_;
    const Count places = Count{teams_} * page_total_;
    if (pages > pages_.size() || teams_ > fixed_.size() || places > shifts_.size()) {
      // All goes before any is taken anew, so that the budget holds as the shares shift.
      *this = ScratchPool{budget_, page_total_, page_room_, teams_};
      allocate(std::clamp<Count>(budget_ / bytes / teams_, 1, 2) * pages, places);
    }
    const Scratch pool = view();
    const Count width = std::max(page_total_, lane_count * lane_count);
    executor.for_each(teams_ * width, [=] SPANCOVER_HD(Count i) {
      const Scratch own = pool.of_worker(i / width);
      const auto item = static_cast<int>(i % width);
      if (item < own.page_total) own.close(item);
      if (item < lane_count * lane_count)
        own.paths[-1 - item / lane_count].word(item % lane_count) = 0;
    });
  }

  [[nodiscard]] int teams() const { return teams_; }

  [[nodiscard]] Scratch view() const {
    return {page_room_,        page_total_,     shifts_.view(), pages_.view(),     paths_.view(),
            first_own_.view(), granted_.view(), keys_.view(),   page_keys_.view(), fixed_.view()};
  }

 private:
  ScratchPool(Count budget, int page_total, int page_room, int teams)
      : budget_{budget}, page_total_{page_total}, page_room_{page_room}, teams_{teams} {}

  void allocate(Count pages, Count places) {
    shifts_.reset(places);
    pages_.reset(pages);
    paths_.reset(pages * lane_count);
    first_own_.reset(paths_.size());
    granted_.reset(paths_.size());
    keys_.reset(2 * pages);
    page_keys_.reset(keys_.size() / lane_count);
    fixed_.reset(teams_);
  }

  Count budget_;
  int page_total_ = 0;
  int page_room_ = 0;
  int teams_ = 0;
  Buffer<int> shifts_;
  Buffer<Page> pages_;
  Buffer<Paths> paths_;
  Buffer<std::int16_t> first_own_;
  Buffer<Granted> granted_;
  Buffer<Row<int>> keys_;
  Buffer<Row<int>> page_keys_;
  Buffer<FixedScratch> fixed_;
};

}  // namespace spancover::SPANCOVER_BACKEND
