// Working memory of the teams. It is counted in pages of 32 consecutive vertices, and a team uses
// only the pages that its sweep reaches.
#pragma once

#include "../device/executor.hpp"
#include "tuning.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// One direction of an edge that this team has proposed and the graph does not yet hold.
struct OwnArc {
  int head;
  int next;
  double length;
};

/// A target to which some lane's path is too long.
struct Violation {
  int target;
  int slot;
};

struct Scratch {
  static constexpr int own_arc_count = 2 * tuning::most_proposals;
  static constexpr int anchor_rows = 2 * lane_count;

  int page_room = 0;  ///< A multiple of 32.
  int page_total = 0;
  View<int> place_of_page;  ///< -1 for every page between sweeps.
  View<int> pages;
  View<Row> paths;
  View<Row> keys;       ///< By slot: about the least length not yet passed on; infinite if none.
  View<Row> page_keys;  ///< By page: the least of its keys.
  View<std::int16_t> first_own;  ///< By slot: its first arc among the team's own, or -1.
  View<Violation> violations;
  View<Row> allowances;
  View<OwnArc> own_arcs;
  View<Row> anchors;

  [[nodiscard]] SPANCOVER_HD Scratch of_worker(Count worker) const {
    const Count slots = worker * page_room * lane_count;
    return {page_room,
            page_total,
            place_of_page.from(worker * page_total),
            pages.from(worker * page_room),
            paths.from(slots),
            keys.from(worker * page_room),
            page_keys.from(worker * page_room / lane_count),
            first_own.from(slots),
            violations.from(slots),
            allowances.from(slots),
            own_arcs.from(worker * own_arc_count),
            anchors.from(worker * anchor_rows)};
  }
};

/// Divides a budget among teams. A sweep that outgrows its share is run again after grow(), with
/// more pages for fewer teams. One team always gets what it needs.
class ScratchPool {
 public:
  ScratchPool(int vertex_count, Count budget)
      : page_total_{static_cast<int>(divide_up(vertex_count, lane_count))}, budget_{budget} {
    grow();
  }

  void grow() {
    constexpr Count slot_bytes = 2 * sizeof(Row) + 2 * sizeof(float) + sizeof(Violation);
    constexpr Count fixed_bytes =
        Scratch::own_arc_count * sizeof(OwnArc) + sizeof(Row) * Scratch::anchor_rows;
    page_room_ *= 2;
    const Count slots = Count{page_room_} * lane_count;
    const Count bytes = slots * slot_bytes + fixed_bytes + Count{page_total_} * Count{sizeof(int)};
    const Count teams = std::clamp<Count>(budget_ / bytes, 1, Executor::team_count());
    teams_ = static_cast<int>(teams);
    place_of_page_.reset(teams * page_total_);
    place_of_page_.fill(-1);
    pages_.reset(teams * page_room_);
    paths_.reset(teams * slots);
    keys_.reset(teams * page_room_);
    page_keys_.reset(teams * page_room_ / lane_count);
    first_own_.reset(teams * slots);
    violations_.reset(teams * slots);
    allowances_.reset(teams * slots);
    own_arcs_.reset(teams * Scratch::own_arc_count);
    anchors_.reset(teams * Scratch::anchor_rows);
  }

  [[nodiscard]] int teams() const { return teams_; }

  [[nodiscard]] Scratch view() const {
    return {page_room_,         page_total_,        place_of_page_.view(), pages_.view(),
            paths_.view(),      keys_.view(),       page_keys_.view(),     first_own_.view(),
            violations_.view(), allowances_.view(), own_arcs_.view(),      anchors_.view()};
  }

 private:
  int page_total_;
  Count budget_;
  int page_room_ = 16;
  int teams_ = 0;
  Buffer<int> place_of_page_;
  Buffer<int> pages_;
  Buffer<Row> paths_;
  Buffer<Row> keys_;
  Buffer<Row> page_keys_;
  Buffer<std::int16_t> first_own_;
  Buffer<Violation> violations_;
  Buffer<Row> allowances_;
  Buffer<OwnArc> own_arcs_;
  Buffer<Row> anchors_;
};

}  // namespace spancover::SPANCOVER_BACKEND
