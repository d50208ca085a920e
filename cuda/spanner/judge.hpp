// Tells whether the paths of a sweep serve all pairs between a source's cluster and a target's.
//
// Let the clusters A and B have centres a and b, and radii r and s. Each point has a t-path to its
// centre, since that pair is shorter. So every pair of A x B is served if
//
//   d(a, b) + t (r + s) <= t (|ab| - r' - s'),
//
// where r' and s' bound how far the clusters reach towards each other. In any metric the radii will
// do. In space an ellipsoid gives less, and nearly 0 for a wall that is seen face on. All that is
// added to d(a, b) in this way is called the toll.
#pragma once

#include "../spatial/frame.hpp"
#include "../sweep/sources.hpp"
#include "../sweep/sweep.hpp"

namespace spancover::SPANCOVER_BACKEND {

/// The shortest pair of one target that is not served. Lengths are in quanta.
struct Violation {
  int floor = SlotQueue::idle;  ///< No pair of the two clusters is shorter. Idle if all are served.
  int half = 0;
  int lane = 0;
  float allowed = 0;  ///< The longest path between the centres that would serve.
};

/// A tile's sources in floats and quanta.
struct JudgedSources {
  struct Half {
    PerLane<float> checked;
    PerLane<float> radius;
    // The rest is only for space.
    Offsets place;  ///< In the tile's frame. An idle lane is far beyond the range.
    std::array<PerLane<float>, 3> middle;
    std::array<PerLane<float>, 6> form;
  };

  std::array<Half, 2> halves;
  float widest;  ///< Of the radii.
  float least_checked;
};

template <class Metric>
class Judge {
 public:
  /// A vertex of the sweep, ready to be judged.
  struct Target {
    int vertex;
    float radius;
    typename Frame<Metric>::Site site;
  };

  /// `judged` is for the whole crew, and one of its warps must call prepare().
  SPANCOVER_HD Judge(const NetView<Metric>& net, const Sources<Metric>& sources,
                     JudgedSources& judged, const Ball& around, double scale, double stretch,
                     double range)
      : net_{net},
        sources_{sources},
        judged_{judged},
        frame_{net.metric, around.centre, scale},
        scale_{scale},
        stretch_{static_cast<float>(stretch * (1 - margin::single))},
        range_{frame_.scaled(range)},
        is_compact_{frame_.scaled(around.radius) <= margin::float_span * range_} {}

  SPANCOVER_HD void prepare() const {
    for (int half = 0; half < 2; ++half) {
      const Lanes<Metric>& own = sources_.halves[half];
      Half& fast = judged_.halves[half];
      warp::each([&](int lane) {
        const float checked = frame_.scaled(own.checked[lane]) - margin::quanta;
        fast.checked[lane] = has_lane(own.mask, lane) ? checked : float_infinity;
        fast.radius[lane] = frame_.scaled(own.radius[lane]);
      });
      if constexpr (is_space) place_in_space(own, fast);
    }
    judged_.least_checked = frame_.scaled(sources_.least_checked());
    judged_.widest = warp::greatest([&](int lane) {
      return greater(judged_.halves[0].radius[lane], judged_.halves[1].radius[lane]);
    });
  }

  [[nodiscard]] SPANCOVER_HD Target target(int vertex) const {
    return {vertex, frame_.scaled(net_.tree.radii[vertex]), frame_.site(vertex)};
  }

  /// A quick test that clears most targets. It needs no root, and takes the radii for the toll.
  [[nodiscard]] SPANCOVER_HD bool is_surely_served(const Paths& paths, const Target target) {
    if constexpr (is_space) {
      if (!is_compact_) return false;
      const float toll = 2 * stretch_ * (target.radius + 2 * margin::quanta);
      const float per_stretch = 1 / stretch_;
      const float radii = judged_.widest + target.radius;
      const float far = range_ + radii + 2 * margin::quanta;
      const float near = greater(0.0F, judged_.least_checked - radii - margin::quanta);
      cost_ += 70;
      return !warp::any([&](int lane) {
        const auto fails = [&](int side) {
          const Half& fast = judged_.halves[side];
          const float x = target.site[0] - fast.place.x[lane];
          const float y = target.site[1] - fast.place.y[lane];
          const float z = target.site[2] - fast.place.z[lane];
          const float square = x * x + y * y + z * z;
          const float needed =
              lesser(far, (static_cast<float>(paths.at(side, lane)) + toll) * per_stretch +
                              2 * fast.radius[lane]);
          return both(square < needed * needed, square >= near * near);
        };
        return either(fails(0), fails(1));
      });
    }
    return false;
  }

  /// Leaves out the sources that were `granted` an edge.
  [[nodiscard]] SPANCOVER_HD Violation worst(const Paths& paths, const Target target,
                                             const Granted& granted) {
    Violation found;
    const float radius = target.radius;
    for (int half = 0; half < 2; ++half) {
      const Lanes<Metric>& own = sources_.halves[half];
      if (own.mask == 0) continue;
      const Half& fast = judged_.halves[half];
      Offsets way;
      PerLane<float> lengths;
      measure(half, target, way, lengths);
      PerLane<float> allowed;
      const float stretch = stretch_;
      const float range = range_ + margin::quanta;
      LaneMask failing = ~(half == 0 ? granted[0] : granted[1]) & warp::ballot([&](int lane) {
        const float radii = fast.radius[lane] + radius;
        allowed[lane] = stretch * (lengths[lane] - 2 * radii - margin::quanta);
        const bool is_asked =
            both(lengths[lane] + radii >= fast.checked[lane], lengths[lane] - radii < range);
        return both(is_asked, static_cast<float>(paths.at(half, lane)) > allowed[lane]);
      });
      cost_ += 50;
      if (failing == 0) continue;
      const double highest = net_.clusters[target.vertex].highest;
      failing &= warp::ballot([&](int lane) { return own.lowest[lane] <= highest; });
      if (is_space && failing != 0 && net_.has_shapes) {
        lower_toll(fast, net_.shapes[target.vertex], radius, way, lengths, allowed);
        failing &= warp::ballot(
            [&](int lane) { return static_cast<float>(paths.at(half, lane)) > allowed[lane]; });
        cost_ += 70;
      }
      if (failing == 0) continue;
      const std::uint32_t least = warp::least_word([&](int lane) {
        const float floor = lengths[lane] - fast.radius[lane] - radius - margin::quanta;
        const auto whole = static_cast<int>(greater(0.0F, lesser(floor, range)));
        return has_lane(failing, lane) ? whole << lane_bits | lane : -1;
      });
      cost_ += 40;
      const auto floor = static_cast<int>(least >> lane_bits);
      const auto lane = static_cast<int>(least % lane_count);
      if (floor < found.floor) found = {floor, half, lane, warp::broadcast(allowed, lane)};
    }
    return found;
  }

  /// Since the last call.
  SPANCOVER_HD Cost take_cost() {
    const Cost cost = cost_;
    cost_ = 0;
    return cost;
  }

 private:
  using Half = JudgedSources::Half;
  static constexpr bool is_space = std::is_same_v<Metric, SpaceMetric>;

  SPANCOVER_HD void place_in_space(const Lanes<Metric>& own, Half& fast) const {
    warp::each([&](int lane) {
      frame_.set(fast.place, lane, own.vertex[lane]);
      fast.place.x[lane] = has_lane(own.mask, lane) ? fast.place.x[lane] : 1e15F;
    });
    if (!net_.has_shapes) return;
    warp::each([&](int lane) {
      const Ellipsoid& shape = net_.shapes[own.vertex[lane]];
      for (int i = 0; i < 3; ++i) fast.middle[i][lane] = shape.middle[i];
      for (int i = 0; i < 6; ++i) fast.form[i][lane] = shape.form[i];
    });
  }

  /// `way` is only for space.
  SPANCOVER_HD void measure(int half, const Target& target, [[maybe_unused]] Offsets& way,
                            PerLane<float>& lengths) const {
    const Pack<Metric>& pack = sources_.halves[half].pack;
    if constexpr (is_space) {
      const Offsets& place = judged_.halves[half].place;
      if (is_compact_) {
        warp::each([&](int lane) {
          way.x[lane] = target.site[0] - place.x[lane];
          way.y[lane] = target.site[1] - place.y[lane];
          way.z[lane] = target.site[2] - place.z[lane];
        });
      } else {
        pack.offsets(net_.metric, target.vertex, scale_, way);
      }
      warp::each(
          [&](int lane) { lengths[lane] = length_of(way.x[lane], way.y[lane], way.z[lane]); });
    } else {
      frame_.measure(pack, target.site, lengths);
    }
  }

  /// Gives back what the radii overstate of the clusters' reach towards each other.
  SPANCOVER_HD void lower_toll(const Half& fast, const Ellipsoid shape, float radius,
                               const Offsets& way, const PerLane<float>& lengths,
                               PerLane<float>& allowed) const {
    const float stretch = stretch_;
    warp::each([&](int lane) {
      const float unit = 1 / lengths[lane];
      const float x = way.x[lane] * unit;
      const float y = way.y[lane] * unit;
      const float z = way.z[lane] * unit;
      const auto width = [&](auto form) {
        const float squares = form(0) * (x * x) + form(1) * (y * y) + form(2) * (z * z);
        const float mixed = form(3) * (x * y) + form(4) * (x * z) + form(5) * (y * z);
        return std::sqrt(squares + mixed + margin::form);
      };
      const float ahead = fast.middle[0][lane] * x + fast.middle[1][lane] * y +
                          fast.middle[2][lane] * z +
                          width([&](int i) { return fast.form[i][lane]; });
      const float back = width([&](int i) { return shape.form[i]; }) -
                         (shape.middle[0] * x + shape.middle[1] * y + shape.middle[2] * z);
      allowed[lane] += stretch * (fast.radius[lane] * greater(0.0F, 1 - ahead) +
                                  radius * greater(0.0F, 1 - back));
    });
  }

  const NetView<Metric>& net_;
  const Sources<Metric>& sources_;
  JudgedSources& judged_;
  Frame<Metric> frame_;
  double scale_;
  float stretch_;
  float range_;
  bool is_compact_;  ///< In space, the frame is exact enough for all sources.
  Cost cost_ = 0;
};

}  // namespace spancover::SPANCOVER_BACKEND
