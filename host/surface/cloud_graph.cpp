#include "surface/cloud_graph.hpp"

#include <numbers>
#include <optional>

#include "core/parallel.hpp"
#include "core/vector.hpp"
#include "graph/adjacency.hpp"
#include "graph/disjoint_sets.hpp"
#include "space/neighbours.hpp"

namespace spancover {
namespace {

/// A scanner samples densely along its lines, so the nearest neighbours can miss the next line.
class Surroundings {
 public:
  /// `nearest` starts with the centre itself, and ends with the farthest.
  Surroundings(const Ruler& ruler, const Neighbours& index, std::span<const Vertex> nearest)
      : ruler_{ruler},
        index_{index},
        nearest_{nearest},
        centre_{nearest[0]},
        radius_{ruler(centre_, nearest.back())} {}

  [[nodiscard]] std::vector<Vertex> across_line() const {
    const std::optional<Vector> along = find_line();
    if (!along) return {};
    std::optional<Vector> across = nearest_aside(nearest_, *along);
    for (double reach = 2; !across && reach <= widest_gap; reach *= 2)
      across = nearest_aside(index_.within(ruler_.row(centre_), reach * radius_), *along);
    return across ? by_sectors(*along, *across) : std::vector<Vertex>{};
  }

 private:
  /// Lines that are farther apart than this many radii of the neighbourhood are no surface.
  static constexpr double widest_gap = 8;
  /// A path that zigzags between two neighbouring sectors is 2% too long.
  static constexpr int sector_count = 16;

  [[nodiscard]] Vector way_to(Vertex other) const {
    return padded({ruler_.row(other), 3}) - padded({ruler_.row(centre_), 3});
  }

  /// The direction of a line that holds far more of the neighbours than it would on an even
  /// surface.
  [[nodiscard]] std::optional<Vector> find_line() const {
    std::optional<Vector> best;
    auto most = std::ssize(nearest_) * 2 / 5 + 1;
    for (const Vertex end : nearest_.subspan(nearest_.size() / 3 + 1)) {
      const Vector along = (1 / ruler_(centre_, end)) * way_to(end);
      const auto count = std::ranges::count_if(
          nearest_, [&](Vertex other) { return norm(cross(along, way_to(other))) < noise_ / 2; });
      if (count > most) std::tie(most, best) = std::pair{count, along};
    }
    return best;
  }

  /// The way to the nearest point that is well off the line, and not merely noise beside it.
  [[nodiscard]] std::optional<Vector> nearest_aside(std::span<const Vertex> others,
                                                    const Vector& along) const {
    std::optional<Vector> best;
    for (const Vertex other : others) {
      const Vector way = way_to(other);
      const bool is_aside = norm(cross(along, way)) > std::max(std::abs(dot(along, way)), noise_);
      if (is_aside && (!best || norm(way) < norm(*best))) best = way;
    }
    return best;
  }

  /// Only points near the plane of the two lines count, so none of another layer does.
  [[nodiscard]] std::vector<Vertex> by_sectors(const Vector& along, const Vector& across) const {
    constexpr double sector = 2 * std::numbers::pi / sector_count;
    const Vector normal = (1 / norm(cross(along, across))) * cross(along, across);
    const Vector aside = cross(normal, along);
    std::array<std::pair<double, Vertex>, sector_count> best;
    best.fill({infinity, no_vertex});
    for (const Vertex other :
         index_.within(ruler_.row(centre_), 1.05 * norm(across) / std::sin(sector))) {
      const Vector way = way_to(other);
      const double height = std::abs(dot(way, normal));
      const double side = dot(way, aside);
      if (std::abs(side) <= noise_ || height > std::abs(side) / 3) continue;
      const auto place = static_cast<int>(std::floor(std::atan2(side, dot(way, along)) / sector));
      auto& own = best[(place + sector_count) % sector_count];
      own = std::min(own, {norm(way), other});
    }
    std::vector<Vertex> found;
    for (const auto& [length, other] : best) {
      if (other != no_vertex) found.push_back(other);
    }
    return found;
  }

  const Ruler& ruler_;
  const Neighbours& index_;
  std::span<const Vertex> nearest_;
  Vertex centre_;
  double radius_;
  double noise_ = radius_ / 4;  ///< A line may be this thick.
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
  in_runs(ruler.size(), run_length, [&](Vertex first, Vertex end) {
    report("surface", 1.0 * first / ruler.size());
    for (Vertex vertex = first; vertex < end; ++vertex) {
      std::vector<Vertex> near = index.around(vertex, count + 1);
      if (surrounds && ruler.dimension() == 3 && count_of(near) > count)
        near = joined<Vertex>({near, Surroundings{ruler, index, near}.across_line()});
      for (const Vertex other : near)
        runs[first / run_length].push_back({vertex, other, ruler(vertex, other)});
    }
  });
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
