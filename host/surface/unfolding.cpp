#include "surface/unfolding.hpp"

#include <complex>
#include <optional>
#include <spancover/detail/scheduler.hpp>

#include "core/per_thread.hpp"
#include "core/random.hpp"
#include "graph/search.hpp"

namespace spancover {
namespace {

/// A place in the plane that a strip is laid into. The source is at 0.
using Flat = std::complex<double>;

/// Lines are followed for as long as the gap between those on their two sides is wider than this
/// many radians. A path that must zigzag between two such lines is longer by about 1 / cos(gap /
/// 2).
constexpr double widest_gap = 0.56;

/// That fails for a vertex just behind the end of one of them, so a narrower gap is followed to the
/// next vertex in it, up to this many times as far as the nearer end. A vertex that leaves this
/// share of the gap open does not count.
constexpr double lookahead = 3;
constexpr double open_share = 0.9;

/// A vertex gets a line if the way by the side of its gap is longer by this share: in a wide gap,
/// and in a narrow one. No vertex gains more than its gap is wide.
constexpr double least_gain = 0.002;
constexpr double least_narrow_gain = 0.04;

/// Where three faces meet at a side, lines fork. A source follows at most this many forks.
constexpr int most_forks = 600;

/// In a fan, or on the wall of a fine cylinder, each line would cross a share of all faces. So
/// after this many, lines end at the source's horizon: this many times as far as its nearest senior
/// vertex. That one looks further, and a path by way of it is little longer.
constexpr int free_crossings = 256;
constexpr double horizon_ratio = 64;

double turn(Flat a, Flat b) { return a.real() * b.imag() - a.imag() * b.real(); }
double size_of(Flat a) { return std::sqrt(std::norm(a)); }

/// A vector in space as a place in the plane, where `axis` lies along the real numbers and the
/// vector on their left.
Flat laid_beside(const Vector& axis, const Vector& vector) {
  return Flat{dot(axis, vector), norm(cross(axis, vector))} / norm(axis);
}

}  // namespace

/// A vertex that bounds a gap, and the length of the way to it that the graph will have.
struct Post {
  Flat place;
  double way;

  [[nodiscard]] double way_to(Flat other) const { return way + size_of(other - place); }
};

/// The part of a side that straight lines from the source can pass. Seen from the source, `right`
/// comes before `left` when turning anticlockwise, and so does `low` before `high`.
struct Mesh::Window {
  Vertex right;
  Vertex left;
  Vertex behind;  ///< The third corner of the face that the lines have just crossed.
  int parent;
  Flat right_place;
  /// From `right` to `left`. As a difference of places it would lose its direction on a sliver.
  Flat side;
  Post low;
  Post high;
  int crossings = 1;  ///< How many faces lie between the source and it.

  [[nodiscard]] double gap() const { return std::abs(std::arg(high.place * std::conj(low.place))); }

  /// The share of the side at which the line through a place crosses it.
  [[nodiscard]] double share_at(Flat place) const {
    const double across = turn(place, side);
    return across == 0 ? 0 : std::clamp(turn(right_place, place) / across, 0.0, 1.0);
  }

  /// From the source to its nearer end.
  [[nodiscard]] double distance() const {
    return std::min(size_of(right_place + share_at(low.place) * side),
                    size_of(right_place + share_at(high.place) * side));
  }
};

struct Mesh::View {
  struct Sight {
    Vertex vertex;
    double length;
    int window;  ///< The last that its line passes; -1 for a side of a face.
    Flat place;
    bool is_needed;
  };

  Vertex source = no_vertex;
  std::vector<Window> windows;
  std::vector<Sight> sights;
  int forks = 0;
  std::optional<double> horizon;  ///< Found when a fan first asks for it, by this search.
  std::optional<Search> search;
};

Mesh::Mesh(const MendedMesh& mended)
    : places_{mended.places}, exponent_{mended.exponent}, starts_(places_.size() + 1) {
  for (const Triangle& face : mended.faces) {
    for (const Vertex corner : face) ++starts_[corner];
  }
  std::inclusive_scan(starts_.begin(), starts_.end(), starts_.begin());
  wedges_.resize(3 * mended.faces.size());
  for (const Triangle& face : mended.faces) {
    for (int i = 0; i < 3; ++i)
      wedges_[--starts_[face[i]]] = {face[(i + 1) % 3], face[(i + 2) % 3]};
  }
}

void Mesh::look_from(Vertex source, View& view) const {
  view.windows.clear();
  view.sights.clear();
  view.source = source;
  view.forks = 0;
  view.horizon.reset();
  for (const auto& [left, right] : around(source)) {
    for (const Vertex end : {left, right})
      view.sights.push_back({end, length(source, end), -1, {}, source < end});
    if (left == right || left == source || right == source) continue;
    const Vector axis = places_[right] - places_[source];
    const Flat right_place = norm(axis);
    const Flat left_place = laid_beside(axis, places_[left] - places_[source]);
    view.windows.push_back({right,
                            left,
                            source,
                            -1,
                            right_place,
                            laid_beside(axis, places_[left] - places_[right]),
                            {right_place, norm(axis)},
                            {left_place, size_of(left_place)}});
  }
  // Among faces without area, a line could go round for ever.
  const std::size_t limit = most_forks + 2 * wedges_.size();
  for (std::size_t window = 0; window < std::min(view.windows.size(), limit); ++window)
    look_through(static_cast<int>(window), view);
}

/// Seniority is random, so that few vertices are far from a senior one. The centres of fans come
/// first, so that no search from a rim has to list their faces.
double Mesh::horizon_of(View& view) const {
  if (view.horizon) return *view.horizon;
  const auto seniority = [&](Vertex vertex) {
    return std::pair{around(vertex).size() > free_crossings, Random(0, vertex).next()};
  };
  Search& search = view.search ? *view.search : view.search.emplace(count_of(places_));
  search.start(view.source);
  for (Vertex at = search.pop(); at != no_vertex; at = search.pop()) {
    if (seniority(at) > seniority(view.source))
      return view.horizon.emplace(horizon_ratio * search.distance(at));
    for (const auto& [left, right] : around(at)) {
      for (const Vertex end : {left, right})
        search.offer(end, search.distance(at) + length(at, end), at, -1);
    }
  }
  return view.horizon.emplace(infinity);
}

void Mesh::look_through(int window, View& view) const {
  const Window own = view.windows[window];
  const double gap = own.gap();
  if (!(gap >= widest_gap)) {
    const double nearer = std::min(size_of(own.low.place), size_of(own.high.place));
    if (!(gap > least_narrow_gain) || own.distance() > lookahead * nearer) return;
  }
  if (own.crossings >= free_crossings && own.distance() > horizon_of(view)) return;
  // Every face on this side but the one just crossed, as the end with fewer faces lists them.
  const Vertex end = around(own.left).size() < around(own.right).size() ? own.left : own.right;
  const Vertex other = own.left ^ own.right ^ end;
  int crossed = 0;
  for (const Wedge& wedge : around(end)) {
    if (wedge.left != other && wedge.right != other) continue;
    const Vertex apex = wedge.left ^ wedge.right ^ other;
    if (apex == own.behind || apex == end || apex == other) continue;
    if (crossed++ == 0 || view.forks++ < most_forks) cross_face(window, gap, apex, view);
  }
}

void Mesh::cross_face(int window, double gap, Vertex apex, View& view) const {
  const Window own = view.windows[window];
  const Vector axis = places_[own.left] - places_[own.right];
  const auto laid_beyond = [&](Vertex end) {
    return own.side / size_of(own.side) *
           std::conj(laid_beside(axis, places_[apex] - places_[end]));
  };
  const Flat rise = laid_beyond(own.right);
  Post post{own.right_place + rise, 0};
  const bool is_above_low = turn(own.low.place, post.place) > 0;
  const bool is_below_high = turn(post.place, own.high.place) > 0;
  double least_gap = 0;
  if (is_above_low && is_below_high) {
    const bool is_narrow = gap < widest_gap;
    const double straight = size_of(post.place) * (1 + margin::unfolding);
    const double bent = std::min(own.low.way_to(post.place), own.high.way_to(post.place));
    const bool is_needed = bent > straight * (1 + (is_narrow ? least_narrow_gain : least_gain));
    view.sights.push_back({apex, straight, window, post.place, is_needed});
    post.way = is_needed ? straight : bent;
    if (is_narrow && !is_needed) least_gap = open_share * gap;
  }
  const auto open = [&](const Window& next) {
    if (least_gap == 0 || next.gap() > least_gap) view.windows.push_back(next);
  };
  if (is_above_low) {
    open({own.right, apex, own.left, window, own.right_place, rise, own.low,
          is_below_high ? post : own.high, own.crossings + 1});
  }
  if (is_below_high) {
    open({apex, own.left, own.right, window, post.place, -laid_beyond(own.left),
          is_above_low ? post : own.low, own.high, own.crossings + 1});
  }
}

std::vector<Edge> Mesh::edges(const Reporter& report) const {
  struct Scratch {
    View view;
    std::vector<Edge> edges;
  };
  PerThread<Scratch> scratches{[] { return Scratch{}; }};
  parallel::for_each(count_of(places_), [&](Vertex source) {
    if (source % 16 == 0) report("surface", 1.0 * source / count_of(places_));
    Scratch& own = scratches.local();
    look_from(source, own.view);
    for (const View::Sight& sight : own.view.sights) {
      if (sight.is_needed)
        own.edges.push_back({source, sight.vertex, std::ldexp(sight.length, exponent_)});
    }
  });
  std::vector<Edge> all;
  scratches.for_each(
      [&](const Scratch& part) { all.insert(all.end(), part.edges.begin(), part.edges.end()); });
  return all;
}

std::vector<Vector> Mesh::bends(Vertex from, Vertex to) const {
  std::vector<Vector> best;
  double shortest = infinity;
  View view;
  // The line may have been found from either end.
  for (const Vertex source : {from, to}) {
    look_from(source, view);
    for (const View::Sight& sight : view.sights) {
      if (sight.vertex != (from ^ to ^ source) || sight.length >= shortest) continue;
      shortest = sight.length;
      best.clear();
      for (int at = sight.window; at >= 0; at = view.windows[at].parent) {
        const Window& window = view.windows[at];
        const Vector& right = places_[window.right];
        best.push_back(std::ldexp(1.0, exponent_) *
                       (right + window.share_at(sight.place) * (places_[window.left] - right)));
      }
      if (source == from) std::ranges::reverse(best);
    }
  }
  return best;
}

}  // namespace spancover
