#include "surface/cloud_graph.hpp"

#include <numbers>

#include "core/parallel.hpp"
#include "core/random.hpp"
#include "core/vector.hpp"
#include "graph/adjacency.hpp"
#include "graph/disjoint_sets.hpp"
#include "space/neighbours.hpp"

namespace spancover {
namespace {

Vector way_between(const Ruler& ruler, Vertex from, Vertex to) {
  return padded({ruler.row(to), 3}) - padded({ruler.row(from), 3});
}

/// A scanner samples densely along its lines, so the nearest neighbours can miss the next line.
struct ScanLine {
  Vector along{};     ///< Of length 1, or 0 if the neighbours lie on no line.
  double radius = 0;  ///< Of the neighbourhood.

  [[nodiscard]] double thickness() const { return radius / 4; }

  /// Whether the other could be of the same sweep. A wire beside a wall is not.
  [[nodiscard]] bool is_like(const ScanLine& other) const {
    return std::abs(dot(along, other.along)) > 0.8 &&
           std::max(radius, other.radius) < 2 * std::min(radius, other.radius);
  }
};

/// A line that holds far more of the neighbours than it would on an even surface. `nearest` starts
/// with the centre itself, and ends with the farthest.
ScanLine find_scan_line(const Ruler& ruler, std::span<const Vertex> nearest) {
  ScanLine line{.radius = ruler(nearest[0], nearest.back())};
  auto most = std::ssize(nearest) * 2 / 5 + 1;
  for (const Vertex end : nearest.subspan(nearest.size() / 3 + 1)) {
    const Vector along = (1 / ruler(nearest[0], end)) * way_between(ruler, nearest[0], end);
    const auto count = std::ranges::count_if(nearest, [&](Vertex other) {
      return norm(cross(along, way_between(ruler, nearest[0], other))) < line.thickness() / 2;
    });
    if (count > most) std::tie(most, line.along) = std::pair{count, along};
  }
  return line;
}

/// Finds the neighbours of a point on the scan lines beside its own.
class Surroundings {
 public:
  Surroundings(const Ruler& ruler, const Neighbours& index, std::span<const ScanLine> lines,
               Vertex centre)
      : ruler_{ruler}, index_{index}, lines_{lines}, centre_{centre}, own_{lines[centre]} {}

  [[nodiscard]] std::vector<Vertex> across_line() const {
    if (!own_.is_like(own_)) return {};
    for (int radii = 1; radii <= widest_gap; radii *= 2) {
      if (const Vertex across = nearest_aside(radii * own_.radius); across != no_vertex)
        return own_.is_like(lines_[across]) ? by_sectors(way_between(ruler_, centre_, across))
                                            : std::vector<Vertex>{};
    }
    return {};
  }

 private:
  /// Lines that are farther apart than this many radii of the neighbourhood are no surface.
  static constexpr int widest_gap = 8;
  static constexpr int sector_count = 12;

  /// The nearest point that is well off the line, and not merely noise beside it.
  [[nodiscard]] Vertex nearest_aside(double reach) const {
    std::pair best{infinity, no_vertex};
    for (const Vertex other : index_.within(ruler_.row(centre_), reach)) {
      const Vector way = way_between(ruler_, centre_, other);
      if (norm(cross(own_.along, way)) > std::max(std::abs(dot(own_.along, way)), own_.thickness()))
        best = std::min(best, {norm(way), other});
    }
    return best.second;
  }

  /// Only points near the plane of the two lines count, so none of another layer does. Each centre
  /// turns its sectors by chance, so that a path finds every direction at some point nearby.
  [[nodiscard]] std::vector<Vertex> by_sectors(const Vector& across) const {
    constexpr double sector = 2 * std::numbers::pi / sector_count;
    const Vector normal = (1 / norm(cross(own_.along, across))) * cross(own_.along, across);
    const Vector aside = cross(normal, own_.along);
    const double turn = sector_count + Random(0, centre_).unit();
    std::array<std::pair<double, Vertex>, sector_count> best;
    best.fill({infinity, no_vertex});
    for (const Vertex other :
         index_.within(ruler_.row(centre_), norm(across) / std::sin(0.75 * sector))) {
      const Vector way = way_between(ruler_, centre_, other);
      const double side = dot(way, aside);
      if (std::abs(side) <= own_.thickness() || std::abs(dot(way, normal)) > std::abs(side) / 3)
        continue;
      auto& own = best[static_cast<int>(turn + std::atan2(side, dot(way, own_.along)) / sector) %
                       sector_count];
      own = std::min(own, {norm(way), other});
    }
    std::vector<Vertex> found;
    for (const auto& [length, other] : best) {
      if (other != no_vertex && own_.is_like(lines_[other])) found.push_back(other);
    }
    return found;
  }

  const Ruler& ruler_;
  const Neighbours& index_;
  std::span<const ScanLine> lines_;
  Vertex centre_;
  ScanLine own_;
};

/// For each of `asking`, lowers its part's link to the nearest of `others`.
void offer_links(const Ruler& ruler, std::span<const Vertex> asking, std::span<const Vertex> others,
                 std::span<const int> parts, std::vector<Edge>& links) {
  if (asking.empty() || others.empty()) return;
  const Neighbours index{ruler.subset(others)};
  std::vector<Vertex> nearest(asking.size());
  for_each_item(count_of(asking),
                [&](int i) { nearest[i] = others[index.nearest(ruler.row(asking[i]))]; });
  for (int i = 0; i < count_of(asking); ++i) {
    Edge& link = links[parts[asking[i]]];
    link = std::min(link, {asking[i], nearest[i], ruler(asking[i], nearest[i])}, is_lighter);
  }
}

}  // namespace

std::vector<Edge> neighbour_edges(const Ruler& ruler, int count, bool surrounds,
                                  const Reporter& report) {
  constexpr int run_length = 512;
  const Neighbours index{ruler};
  std::vector<std::vector<Edge>> runs(ruler.size() / run_length + 1);
  const auto join_each_to = [&](const auto& others_of) {
    in_runs(ruler.size(), run_length, [&](Vertex first, Vertex end) {
      report("surface", 1.0 * first / ruler.size());
      for (Vertex vertex = first; vertex < end; ++vertex) {
        for (const Vertex other : others_of(vertex))
          runs[first / run_length].push_back({vertex, other, ruler(vertex, other)});
      }
    });
  };
  std::vector<ScanLine> lines(
      surrounds && ruler.dimension() == 3 && ruler.size() > count ? ruler.size() : 0);
  join_each_to([&](Vertex vertex) {
    std::vector<Vertex> near = index.around(vertex, count + 1);
    if (!lines.empty()) lines[vertex] = find_scan_line(ruler, near);
    return near;
  });
  if (!lines.empty())
    join_each_to(
        [&](Vertex vertex) { return Surroundings{ruler, index, lines, vertex}.across_line(); });
  return joined(std::move(runs));
}

// Boruvka's algorithm: in each round, every part but the largest takes its shortest link.
std::vector<Edge> links_between_parts(const Ruler& ruler, std::span<const Edge> edges,
                                      const Reporter& report) {
  DisjointSets sets{ruler.size()};
  for (const Edge& edge : edges) sets.join(edge.u, edge.v);
  for (std::vector<Edge> chosen;;) {
    std::vector<int> numbers(ruler.size(), -1);
    std::vector<int> parts(ruler.size());
    std::vector<int> sizes;
    for (Vertex vertex = 0; vertex < ruler.size(); ++vertex) {
      int& number = numbers[sets.find(vertex)];
      if (number < 0) {
        number = count_of(sizes);
        sizes.push_back(0);
      }
      ++sizes[parts[vertex] = number];
    }
    if (sizes.size() < 2) return chosen;
    const auto largest = std::ranges::max_element(sizes) - sizes.begin();
    std::vector<Vertex> all = numbers_below(ruler.size());
    const std::span<Vertex> rest{
        std::ranges::stable_partition(all, [&](Vertex own) { return parts[own] == largest; })};
    std::vector<Edge> links(sizes.size(), {0, 0, infinity});
    offer_links(ruler, rest, std::span{all}.first(sizes[largest]), parts, links);
    // Any two other parts differ in some bit of their numbers.
    for (int bit = 1; bit < count_of(sizes); bit *= 2) {
      report("joining parts", 0);
      const std::span<Vertex> set{
          std::ranges::stable_partition(rest, [&](Vertex own) { return (parts[own] & bit) == 0; })};
      offer_links(ruler, set, rest.first(rest.size() - set.size()), parts, links);
      offer_links(ruler, rest.first(rest.size() - set.size()), set, parts, links);
    }
    std::ranges::sort(links, is_lighter);
    std::ranges::copy_if(links, std::back_inserter(chosen),
                         [&](const Edge& link) { return sets.join(link.u, link.v); });
  }
}

}  // namespace spancover
