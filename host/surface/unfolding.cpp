#include "surface/unfolding.hpp"

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

#include <complex>

#include "core/numbers.hpp"
#include "surface/surface.hpp"

namespace spancover {
namespace {

/// A place in the plane that a strip is laid into. The source is at 0.
using Flat = std::complex<double>;

/// A line is followed across at most this many faces, and only while the gap between the lines on
/// its two sides is wider than this many radians. A path that must zigzag between two such lines
/// is longer by at most 1 / cos(gap / 2).
constexpr int most_crossings = 24;
constexpr double widest_gap = 0.56;
constexpr int most_windows = 600;

/// Faces thinner than this, against their longest side, are not crossed.
constexpr double thinnest = 1e-6;

double turn(Flat a, Flat b) { return a.real() * b.imag() - a.imag() * b.real(); }
double size_of(Flat a) { return std::sqrt(std::norm(a)); }

}  // namespace

/// The part of a side that straight lines from the source can pass. Seen from the source, `right`
/// comes before `left` when turning anticlockwise, and so does `low` before `high`.
struct Mesh::Window {
  Vertex right;
  Vertex left;
  Vertex behind;  ///< The third corner of the face that the lines have just crossed.
  int parent;
  int crossings;
  Flat right_place;
  Flat left_place;
  Flat low;
  Flat high;
};

struct Mesh::View {
  struct Sight {
    Vertex vertex;
    double length;
    int window;  ///< The last that its line passes; -1 for a side of a face.
    Flat place;
  };

  std::vector<Window> windows;
  std::vector<Sight> sights;
};

Mesh::Mesh(const Points& points) : places_(points.size()), starts_(points.size() + std::size_t{1}) {
  for (Vertex vertex = 0; vertex < points.size(); ++vertex)
    places_[vertex] = padded(points.row(vertex));
  const std::vector<Vertex> first = first_copies(points);
  std::vector<Triangle> faces;
  for (const Triangle& face : points.faces()) {
    Triangle welded{first[face[0]], first[face[1]], first[face[2]]};
    std::ranges::sort(welded);
    if (welded[0] != no_vertex) faces.push_back(welded);
  }
  std::ranges::sort(faces);
  faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
  for (const Triangle& face : faces) {
    for (const Vertex corner : face) ++starts_[corner];
  }
  std::inclusive_scan(starts_.begin(), starts_.end(), starts_.begin());
  wedges_.resize(3 * faces.size());
  for (const Triangle& face : faces) {
    for (int i = 0; i < 3; ++i)
      wedges_[--starts_[face[i]]] = {face[(i + 1) % 3], face[(i + 2) % 3]};
  }
}

void Mesh::look_from(Vertex source, View& view) const {
  view.windows.clear();
  view.sights.clear();
  for (const auto& [left, right] : around(source)) {
    for (const Vertex end : {left, right})
      view.sights.push_back({end, length(source, end), -1, {}});
    const Vector a = places_[right] - places_[source];
    const Vector b = places_[left] - places_[source];
    const double area = norm(cross(a, b));
    if (!(area > thinnest * std::max(dot(a, a), dot(b, b)))) continue;
    const Flat right_place = norm(a);
    const Flat left_place = Flat{dot(a, b), area} / norm(a);
    view.windows.push_back(
        {right, left, source, -1, 1, right_place, left_place, right_place, left_place});
  }
  const int limit = count_of(view.windows) + most_windows;
  for (int window = 0; window < std::min(count_of(view.windows), limit); ++window)
    look_through(window, view);
}

void Mesh::look_through(int window, View& view) const {
  const Window own = view.windows[window];
  const Flat gap = own.high * std::conj(own.low);
  if (own.crossings > most_crossings || std::arg(gap) < widest_gap) return;
  const Vector side = places_[own.left] - places_[own.right];
  // Every face on this side but the one just crossed, however many there are.
  for (const Wedge& wedge : around(own.right)) {
    if (wedge.left != own.left && wedge.right != own.left) continue;
    const Vertex apex = wedge.left ^ wedge.right ^ own.left;
    const Vector rise = places_[apex] - places_[own.right];
    const double area = norm(cross(side, rise));
    if (apex == own.behind || !(area > thinnest * std::max(dot(side, side), dot(rise, rise))))
      continue;
    const Flat place = own.right_place + (own.left_place - own.right_place) *
                                             Flat{dot(side, rise), -area} / dot(side, side);
    const bool is_above_low = turn(own.low, place) > 0;
    const bool is_below_high = turn(place, own.high) > 0;
    if (is_above_low && is_below_high)
      view.sights.push_back({apex, size_of(place) * (1 + margin::unfolding), window, place});
    if (is_above_low) {
      view.windows.push_back({own.right, apex, own.left, window, own.crossings + 1, own.right_place,
                              place, own.low, is_below_high ? place : own.high});
    }
    if (is_below_high) {
      view.windows.push_back({apex, own.left, own.right, window, own.crossings + 1, place,
                              own.left_place, is_above_low ? place : own.low, own.high});
    }
  }
}

std::vector<Edge> Mesh::edges() const {
  struct Scratch {
    View view;
    std::vector<Edge> edges;
  };
  tbb::enumerable_thread_specific<Scratch> scratches;
  tbb::parallel_for(0, count_of(places_), [&](Vertex source) {
    Scratch& own = scratches.local();
    look_from(source, own.view);
    for (const View::Sight& sight : own.view.sights) {
      if (sight.window >= 0 || source < sight.vertex)
        own.edges.push_back({source, sight.vertex, sight.length});
    }
  });
  std::vector<Edge> all;
  for (const Scratch& part : scratches) all.insert(all.end(), part.edges.begin(), part.edges.end());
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
        const double share = turn(window.right_place, sight.place) /
                             turn(window.right_place - window.left_place, sight.place);
        best.push_back(places_[window.right] + std::clamp(share, 0.0, 1.0) *
                                                   (places_[window.left] - places_[window.right]));
      }
      if (source == from) std::ranges::reverse(best);
    }
  }
  return best;
}

}  // namespace spancover
