#include "surface/mending.hpp"

#include <optional>
#include <spancover/detail/scheduler.hpp>
#include "core/numbers.hpp"
#include "core/parallel.hpp"
#include "graph/disjoint_sets.hpp"
#include "space/neighbours.hpp"

namespace spancover {
namespace {

/// The side of just one face.
struct Border {
  Vertex from;
  Vertex to;
  Vertex apex;  ///< The face's third corner.
};

/// Where a vertex of another border lies on one, as a share of its length.
struct Contact {
  double share;
  Vertex vertex;
  Vertex end;  ///< The border's end that it is a copy of, if any.
};

void list_faces(std::span<const Triangle> given, MendedMesh& mesh) {
  std::vector<Triangle> faces;
  for (const Triangle& face : given) {
    Triangle welded{mesh.first[face[0]], mesh.first[face[1]], mesh.first[face[2]]};
    std::ranges::sort(welded);
    if (welded[0] != no_vertex) faces.push_back(welded);
  }
  parallel::sort(faces);
  faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
  mesh.faces = std::move(faces);
}

/// Each in both directions, by their starts.
std::vector<Border> find_borders(std::span<const Triangle> faces) {
  std::vector<Border> sides;
  for (const auto& [a, b, c] : faces) {
    if (a != b && b != c) sides.insert(sides.end(), {{a, b, c}, {a, c, b}, {b, c, a}});
  }
  const auto is_before = [](const Border& a, const Border& b) {
    return std::pair{a.from, a.to} < std::pair{b.from, b.to};
  };
  parallel::sort(sides, is_before);
  std::vector<Border> borders;
  for (std::size_t i = 0; i < sides.size(); ++i) {
    if ((i == 0 || is_before(sides[i - 1], sides[i])) &&
        (i + 1 == sides.size() || is_before(sides[i], sides[i + 1])))
      borders.insert(borders.end(), {sides[i], {sides[i].to, sides[i].from, sides[i].apex}});
  }
  std::ranges::sort(borders, is_before);
  return borders;
}

/// The unit of the last decimal, if text has rounded the coordinates to a few; else 0. Numbers that
/// were rounded nearly all use that decimal, unlike those that somebody chose.
double last_decimal(const MendedMesh& mesh) {
  std::array<std::size_t, 8> by_decimals{};
  for (const Triangle& face : mesh.faces) {
    for (const double scaled : mesh.places[face[0]]) {
      std::size_t decimals = 0;
      for (double value = std::ldexp(scaled, mesh.exponent);
           std::abs(value - std::round(value)) > 1e-14 * std::abs(value); value *= 10) {
        if (++decimals == by_decimals.size()) return 0;
      }
      ++by_decimals[decimals];
    }
  }
  int most = count_of(by_decimals) - 1;
  while (most > 0 && by_decimals[most] == 0) --most;
  const bool is_rounded = most >= 2 && 2 * by_decimals[most] > 3 * mesh.faces.size();
  return is_rounded ? std::ldexp(std::pow(10.0, -most), -mesh.exponent) : 0;
}

/// How far rounding may have moved a corner: to six digits of the mesh's size, or to a float.
double rounding_of(const MendedMesh& mesh) {
  const Vector& any = mesh.places[mesh.faces[0][0]];
  double size = 0;
  bool has_floats = true;
  for (const Triangle& face : mesh.faces) {
    for (const Vertex corner : face) {
      size = std::max(size, norm(mesh.places[corner] - any));
      for (const double value : mesh.places[corner])
        has_floats &= static_cast<float>(value) == value;
    }
  }
  return 2e-6 * size + (has_floats ? 2e-7 : 1e-15) * norm(any) + 2 * last_decimal(mesh);
}

class Seams {
 public:
  explicit Seams(const MendedMesh& mesh)
      : places_{mesh.places}, borders_{find_borders(mesh.faces)}, rounding_{rounding_of(mesh)} {
    std::vector<double> rows;
    for (const Border& border : borders_) {
      if (!vertices_.empty() && vertices_.back() == border.from) continue;
      vertices_.push_back(border.from);
      rows.insert(rows.end(), places_[border.from].begin(), places_[border.from].end());
    }
    index_.emplace(Ruler{Points{std::move(rows), 3}, {}});
  }

  [[nodiscard]] std::span<const Border> borders() const { return borders_; }

  /// In order along it.
  [[nodiscard]] std::vector<Contact> contacts(const Border& border) const {
    const Vector way = places_[border.to] - places_[border.from];
    const double length = norm(way);
    const Vector middle = places_[border.from] + 0.5 * way;
    std::vector<Contact> found;
    for (const int number : index_->within(middle.data(), length / 2 + tolerance(length))) {
      const Vertex vertex = vertices_[number];
      if (vertex == border.from || vertex == border.to) continue;
      const auto own = std::ranges::equal_range(borders_, vertex, {}, &Border::from);
      const auto other =
          std::ranges::find_if(own, [&](const Border& any) { return runs_along(border, any); });
      if (other == own.end()) continue;
      const double near = tolerance(std::min(length, norm(places_[other->to] - places_[vertex])));
      const double along = dot(places_[vertex] - places_[border.from], way) / length;
      found.push_back({along / length, vertex,
                       along <= near            ? border.from
                       : along >= length - near ? border.to
                                                : no_vertex});
    }
    std::ranges::sort(
        found, {}, [](const Contact& contact) { return std::pair{contact.share, contact.vertex}; });
    return found;
  }

 private:
  /// A gap that is wide beside the sides at it is meant to be there.
  [[nodiscard]] double tolerance(double side) const { return std::min(rounding_, side / 100); }

  /// Whether `other` starts on a border, shares some length with it, and has its face elsewhere.
  [[nodiscard]] bool runs_along(const Border& border, const Border& other) const {
    const Vector& start = places_[border.from];
    const double length = norm(places_[border.to] - start);
    const Vector unit = (1 / length) * (places_[border.to] - start);
    const auto along = [&](Vertex vertex) { return dot(places_[vertex] - start, unit); };
    const auto aside = [&](Vertex vertex) {
      return places_[vertex] - start - along(vertex) * unit;
    };
    const double other_length = norm(places_[other.to] - places_[other.from]);
    const double near = tolerance(std::min(length, other_length));
    const double shared = std::abs(std::clamp(along(other.to), 0.0, length) -
                                   std::clamp(along(other.from), 0.0, length));
    const Vector into = aside(border.apex);
    const Vector into_other = aside(other.apex);
    return norm(aside(other.from)) <= near && along(other.from) >= -near &&
           along(other.from) <= length + near &&
           norm(aside(other.to)) <= near * std::max(1.0, other_length / length) &&
           shared > 4 * near && dot(into, into_other) < 0.999 * norm(into) * norm(into_other);
  }

  std::span<const Vector> places_;
  std::vector<Border> borders_;
  double rounding_;
  std::vector<Vertex> vertices_;  ///< Of the borders.
  std::optional<Neighbours> index_;
};

void close_seams(MendedMesh& mesh) {
  const Seams seams{mesh};
  const auto borders = seams.borders();
  std::vector<std::vector<Contact>> contacts(borders.size());
  for_each_item(count_of(borders), [&](int i) {
    if (borders[i].from < borders[i].to) contacts[i] = seams.contacts(borders[i]);
  });
  DisjointSets copies{count_of(mesh.first)};
  std::vector<Triangle> faces = mesh.faces;
  for (int i = 0; i < count_of(borders); ++i) {
    Vertex last = borders[i].from;
    for (const Contact& contact : contacts[i]) {
      if (contact.end != no_vertex) {
        mesh.welded += copies.join(contact.vertex, contact.end) ? 1 : 0;
      } else {
        faces.push_back({std::exchange(last, contact.vertex), contact.vertex, borders[i].to});
        ++mesh.junctions;
      }
    }
  }
  std::vector<Vertex> firsts(mesh.first.size(), no_vertex);
  for (Vertex& first : mesh.first) {
    if (first == no_vertex) continue;
    Vertex& shared = firsts[copies.find(first)];
    first = shared = shared == no_vertex ? first : shared;
  }
  if (mesh.welded + mesh.junctions > 0) list_faces(faces, mesh);
}

}  // namespace

MendedMesh mend(const Points& points) {
  MendedMesh mesh{std::vector<Vector>(points.size()), 0, first_copies(points), {}};
  list_faces(points.faces(), mesh);
  double largest = 0;
  for (const Triangle& face : mesh.faces) {
    for (const Vertex corner : face) {
      for (const double value : points.row(corner)) largest = std::max(largest, std::abs(value));
    }
  }
  if (largest == 0) return mesh;
  mesh.exponent = std::ilogb(largest);
  for (Vertex vertex = 0; vertex < points.size(); ++vertex) {
    std::ranges::transform(padded(points.row(vertex)), mesh.places[vertex].begin(),
                           [&](double value) { return std::ldexp(value, -mesh.exponent); });
  }
  close_seams(mesh);
  return mesh;
}

std::vector<Vertex> first_copies(const Points& points) {
  std::vector<Vertex> order = numbers_below(points.size());
  std::erase_if(order, [&](Vertex vertex) { return !points.is_finite(vertex); });
  const auto is_same = [&](Vertex a, Vertex b) {
    return std::ranges::equal(points.row(a), points.row(b));
  };
  parallel::sort(order, [&](Vertex a, Vertex b) {
    return is_same(a, b) ? a < b
                         : std::ranges::lexicographical_compare(points.row(a), points.row(b));
  });
  std::vector<Vertex> first(points.size(), no_vertex);
  for (std::size_t i = 0; i < order.size(); ++i) {
    first[order[i]] = i > 0 && is_same(order[i], order[i - 1]) ? first[order[i - 1]] : order[i];
  }
  return first;
}

}  // namespace spancover
