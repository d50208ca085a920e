// Working memory of the crews. A page is 32 consecutive vertices, and a slot is the room for one
// vertex of a page that a sweep uses.
#pragma once

#include "../device/tuning.hpp"
#include "../graph/adjacency.hpp"
#include "paths.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// An edge that a crew has added, between two points, and that the graph does not hold yet.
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

/// A vertex that passes its paths on in one step of a sweep, with all that leads to its arcs.
struct alignas(16) FrontVertex {
  ArcList list;
  int slot;
  int key;
  int first_own;
  LaneMask gaining;  ///< Its arcs by which a path falls. A bit stands for every 31st, and the last
                     ///< for all that are not in the arena.
};

/// What is not counted in pages.
struct FixedScratch {
  std::array<RecentArc, 2 * tuning::most_new_edges> own_arcs;
  std::array<OwnEdge, tuning::most_new_edges> own_edges;
  std::array<std::array<Row<float>, 2 * lane_count>, 2> anchors;  ///< For each half of the tile.
};

struct Scratch {
  int page_room = 0;
  int page_total = 0;
  /// For each page of the graph, what to add to a vertex to get its slot. A page that is not in the
  /// sweep is sent to the 32 slots below 0, whose paths are 0 and so never fall.
  View<int> shifts;
  View<Page> pages;
  View<Paths> paths;
  View<std::int16_t> first_own;  ///< By slot: its first arc among the crew's own, or -1.
  View<Granted> granted;
  View<Row<int>> keys;  ///< Of two queues, one after the other.
  View<FrontVertex> front;
  View<Paths> front_paths;  ///< As they were at the start of the step.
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
            front.from(first * lane_count),
            front_paths.from(first * lane_count),
            fixed.from(worker)};
  }
};

/// Divides a budget among crews, anew for each round. One crew always gets what it needs.
class ScratchPool {
 public:
  /// What a sweep writes for each of its pages. Its front needs as much room, and uses little.
  static constexpr Count written_page_bytes =
      lane_count * (sizeof(Paths) + sizeof(std::int16_t) + sizeof(Granted) + 2 * sizeof(int));

  explicit ScratchPool(Count budget) : budget_{budget} {}

  /// For waves of at most `most_crews` sweeps at once, each of at most `most_pages`.
  void prepare(const Executor& executor, int vertex_count, Count most_pages, int most_crews) {
    constexpr Count page_bytes =
        written_page_bytes + lane_count * (sizeof(Paths) + sizeof(FrontVertex)) + sizeof(Page);
    page_total_ = static_cast<int>(divide_up(vertex_count, lane_count));
    page_room_ = static_cast<int>(most_pages + 1);
    const Count bytes =
        page_room_ * page_bytes + Count{sizeof(FixedScratch)} + page_total_ * Count{sizeof(int)};
    crews_ = static_cast<int>(std::clamp<Count>(budget_ / bytes, 1, most_crews));
    const Count pages = Count{crews_} * page_room_;
    const Count places = Count{crews_} * page_total_;
    if (pages > pages_.size() || crews_ > fixed_.size() || places > shifts_.size()) {
      // All goes before any is taken anew, so that the budget holds as the shares shift.
      *this = ScratchPool{budget_, page_total_, page_room_, crews_};
      allocate(std::clamp<Count>(budget_ / bytes / crews_, 1, 2) * pages, places);
    }
    const Scratch pool = view();
    const int outside = lane_count * Paths::count;
    const Count width = std::max(page_total_, outside);
    executor.for_each(crews_ * width, [=] SPANCOVER_HD(Count i) {
      const Scratch own = pool.of_worker(i / width);
      const auto item = static_cast<int>(i % width);
      if (item < own.page_total) own.close(item);
      if (item < outside) own.paths[-1 - item / Paths::count].lengths[item % Paths::count] = 0;
    });
  }

  /// After a round. Each crew has room for the largest sweep, and most use far less.
  void discard() const {
    const auto each = [](const auto&... buffers) { (buffers.discard(), ...); };
    each(shifts_, pages_, paths_, first_own_, granted_, keys_, front_, front_paths_, fixed_);
  }

  [[nodiscard]] int crews() const { return crews_; }

  [[nodiscard]] Scratch view() const {
    return {page_room_,    page_total_,         shifts_.view(),  pages_.view(),
            paths_.view(), first_own_.view(),   granted_.view(), keys_.view(),
            front_.view(), front_paths_.view(), fixed_.view()};
  }

 private:
  ScratchPool(Count budget, int page_total, int page_room, int crews)
      : budget_{budget}, page_total_{page_total}, page_room_{page_room}, crews_{crews} {}

  void allocate(Count pages, Count places) {
    shifts_.reset(places);
    pages_.reset(pages);
    paths_.reset(pages * lane_count);
    first_own_.reset(paths_.size());
    granted_.reset(paths_.size());
    keys_.reset(2 * pages);
    front_.reset(paths_.size());
    front_paths_.reset(paths_.size());
    fixed_.reset(crews_);
    discard();
  }

  Count budget_;
  int page_total_ = 0;
  int page_room_ = 0;
  int crews_ = 0;
  Buffer<int> shifts_;
  Buffer<Page> pages_;
  Buffer<Paths> paths_;
  Buffer<std::int16_t> first_own_;
  Buffer<Granted> granted_;
  Buffer<Row<int>> keys_;
  Buffer<FrontVertex> front_;
  Buffer<Paths> front_paths_;
  Buffer<FixedScratch> fixed_;
};

}  // namespace spancover::SPANCOVER_BACKEND
