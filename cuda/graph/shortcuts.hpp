// One warp's work in a contraction: to take a vertex out of the graph, and to join its neighbours
// by shortcuts wherever no witness, a path around it, is about as short. A shortcut is as long as
// the two arcs that it replaces, so a wrong choice here costs edges, and never stretch.
#pragma once

#include "../device/tuning.hpp"
#include "adjacency.hpp"

namespace spancover::SPANCOVER_BACKEND {

// NOLINTNEXTLINE(performance-enum-size): each warp writes a whole word
enum class Fate : int {
  stays,    ///< It is in the net, or would need too many shortcuts.
  waiting,  ///< For its turn.
  chosen,   ///< It is being contracted. No neighbour of it is.
  gone,
};

/// How much longer than an arc or two a path may be and still stand in for them.
struct Tolerance {
  double share;
  double length;

  [[nodiscard]] SPANCOVER_HD double allowed(double path) const {
    return path * (1 + share) + length;
  }
};

/// The vertices one arc away from the neighbours, each with its distance from every neighbour.
struct WitnessScratch {
  static constexpr int most_vertices = 384;
  static_assert(most_vertices <= INT16_MAX, "the table holds a row in 16 bits");
  static constexpr int table_bits = 10;
  static constexpr int most_arcs = 1536;

  struct Step {
    int row;
    float length;
  };

  std::array<Row<float>, most_vertices> distances;
  std::array<Row<float>, lane_count> paths;  ///< Between neighbours, around the vertex.
  std::array<Row<std::int16_t>, (1 << table_bits) / lane_count> table;  ///< Rows, by hash.
  std::array<int, most_vertices> vertices;
  std::array<Step, most_arcs> steps;
};

class Shortcuts {
 public:
  SPANCOVER_HD Shortcuts(const ArenaView& graph, View<Fate> fates, int vertex,
                         WitnessScratch& scratch)
      : graph_{graph}, fates_{fates}, list_{graph.lists[vertex]}, scratch_{scratch} {}

  /// Decides which neighbours need a shortcut. Returns their number, or more than `most` if that
  /// would not do. The vertex has at most 32 neighbours, one for each lane.
  SPANCOVER_HD int choose(Tolerance tolerance, int most) {
    PerLane<double> lengths;
    warp::each([&](int lane) { lengths[lane] = arc(lesser(lane, list_.size - 1)).length(); });
    const double unit = -1 / warp::least_in(~0U, [&](int lane) { return -lengths[lane]; });
    PerLane<float> legs;
    PerLane<float> waiting;
    warp::each([&](int lane) {
      legs[lane] = static_cast<float>(lengths[lane] * unit);
      waiting[lane] = lane < list_.size ? legs[lane] : float_infinity;
      partners_[lane] = 0;
    });
    find_witnesses(unit);

    // Short shortcuts come first, since they are witnesses for longer ones.
    const auto factor = static_cast<float>(1 + tolerance.share);
    const auto extra = static_cast<float>(lesser(tolerance.length * unit, 1e30));
    int count = 0;
    LaneMask nearer = 0;
    for (int turn = 0; turn < list_.size && count <= most; ++turn) {
      const int far = warp::lane_of_least(waiting);
      warp::only(far, [&] { waiting[far] = float_infinity; });
      const float leg = warp::broadcast(legs, far);
      PerLane<float> allowed;
      warp::each([&](int lane) { allowed[lane] = (leg + legs[lane]) * factor + extra; });
      count += join_to_nearer(far, nearer, legs, allowed);
      nearer |= LaneMask{1} << far;
    }
    cost_ += 60 * list_.size;
    return count;
  }

  /// Calls `add(a, b)` for the two arcs of each chosen shortcut.
  template <class F>
  SPANCOVER_HD void each(F add) const {
    for (int far = 0; far < list_.size; ++far) {
      for (LaneMask left = warp::broadcast(partners_, far); left != 0; left &= left - 1) {
        add(arc(far), arc(lowest_bit(left)));
      }
    }
  }

  [[nodiscard]] SPANCOVER_HD Cost cost() const { return cost_; }

 private:
  [[nodiscard]] SPANCOVER_HD PackedArc arc(int i) const { return graph_.arcs[list_.first + i]; }

  SPANCOVER_HD int join_to_nearer(int far, LaneMask nearer, const PerLane<float>& legs,
                                  const PerLane<float>& allowed) {
    Row<float>& paths = scratch_.paths[far];
    const float leg = warp::broadcast(legs, far);
    const auto go_through = [&](int other, float first) {
      const Row<float>& onward = scratch_.paths[other];
      warp::each([&](int lane) { paths[lane] = lesser(paths[lane], first + onward[lane]); });
      cost_ += 12;
    };
    const auto unserved = [&] {
      return nearer & warp::ballot([&](int lane) { return paths[lane] > allowed[lane]; });
    };
    PerLane<float> known;
    warp::each([&](int lane) { known[lane] = paths[lane]; });
    LaneMask open = unserved();
    for (int other = 0; other < list_.size && open != 0; ++other) {
      if (other != far) go_through(other, warp::broadcast(known, other));
    }
    int count = 0;
    while ((open = unserved()) != 0) {
      warp::each(
          [&](int lane) { known[lane] = has_lane(open, lane) ? legs[lane] : float_infinity; });
      const int near = warp::lane_of_least(known);
      go_through(near, leg + warp::broadcast(legs, near));
      warp::only(far, [&] { partners_[far] |= LaneMask{1} << near; });
      nearer &= ~(LaneMask{1} << near);
      cost_ += 60;
      ++count;
    }
    warp::sync();
    warp::each_below(list_.size, [&](int lane) {
      if (lane != far) scratch_.paths[lane][far] = paths[lane];
    });
    warp::sync();
    return count;
  }

  /// Fills `paths` with the shortest ways of one or two arcs that avoid every chosen vertex.
  SPANCOVER_HD void find_witnesses(double unit) {
    for (Row<std::int16_t>& row : scratch_.table) warp::each([&](int lane) { row[lane] = -1; });
    warp::sync();
    PerLane<int> ends;
    int count = 0;
    const auto note = [&](int neighbour, int vertex, float length) {
      const int row = row_of(vertex);
      if (row < 0 || count == WitnessScratch::most_arcs) return;
      warp::store(scratch_.distances[row][neighbour], length);
      warp::store(scratch_.steps[count++], WitnessScratch::Step{row, length});
    };
    for (int i = 0; i < list_.size; ++i) {
      note(i, arc(i).head(), 0);
      const ArcList list = graph_.lists[arc(i).head()];
      for (Count j = list.first; j < list.first + list.size; ++j) {
        const PackedArc next = graph_.arcs[j];
        const double length = next.length() * unit;
        if (length > 2.2 || fates_[next.head()] == Fate::chosen) continue;
        note(i, next.head(), static_cast<float>(length));
      }
      warp::only(i, [&] { ends[i] = count; });
    }
    for (int i = 0, at = 0; i < list_.size; ++i) {
      PerLane<float> best;
      warp::each([&](int lane) { best[lane] = lane == i ? 0 : float_infinity; });
      for (const int end = warp::broadcast(ends, i); at < end; ++at) {
        const WitnessScratch::Step step = scratch_.steps[at];
        const Row<float>& onward = scratch_.distances[step.row];
        warp::each([&](int lane) { best[lane] = lesser(best[lane], step.length + onward[lane]); });
      }
      warp::each([&](int lane) { scratch_.paths[i][lane] = best[lane]; });
    }
    cost_ += 100 + 75 * count;
  }

  /// Opens a row for a new vertex; -1 if there is no room.
  SPANCOVER_HD int row_of(int vertex) {
    constexpr unsigned bits = WitnessScratch::table_bits;
    for (std::uint32_t hash = vertex * 2654435769U >> (32 - bits);;
         hash = (hash + 1) % (1U << bits)) {
      std::int16_t& entry = scratch_.table[hash / lane_count][hash % lane_count];
      if (entry >= 0 && scratch_.vertices[entry] == vertex) return entry;
      if (entry >= 0) continue;
      if (row_count_ == WitnessScratch::most_vertices) return -1;
      Row<float>& row = scratch_.distances[row_count_];
      warp::each([&](int lane) { row[lane] = float_infinity; });
      warp::store(scratch_.vertices[row_count_], vertex);
      warp::store(entry, static_cast<std::int16_t>(row_count_));
      return row_count_++;
    }
  }

  const ArenaView& graph_;
  View<Fate> fates_;
  ArcList list_;
  WitnessScratch& scratch_;
  PerLane<LaneMask> partners_;  ///< For each neighbour, the nearer ones that it gets a shortcut to.
  int row_count_ = 0;
  Cost cost_ = 0;
};

}  // namespace spancover::SPANCOVER_BACKEND
