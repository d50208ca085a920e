#include "proof/measured_forest.hpp"

#include <optional>

#include "core/pages.hpp"
#include "core/parallel.hpp"

namespace spancover {
namespace {

/// The least float above a number that is not negative. Being strictly above, it also makes up for
/// the rounding of the operation that gave the number.
float float_above(float rounded) {
  const auto absent = std::bit_cast<std::uint32_t>(MeasuredForest::absent);
  return std::bit_cast<float>(std::min(std::bit_cast<std::uint32_t>(rounded) + 1, absent));
}

/// No vertex has this node, so it can stand for the parent of all roots.
constexpr int above_roots = AuditRegion::outside;

}  // namespace

/// The part of a forest that a region needs. It has a node for each slot, and after those for the
/// ancestors outside the region.
class MeasuredForest::Part {
 public:
  static constexpr int none = -1;

  struct Node {
    int parent = none;  ///< If the forest does not hold the vertex.
    float length = 0;   ///< In units, and rounded up.
  };

  Part(const ParentArcs& forest, const AuditRegion& region, double stretch)
      : forest_{forest},
        region_{region},
        longest_{stretch * region.longest},
        per_unit_{1 / unit_for(region)},
        nodes_(region_.slot_count()) {}

  /// Different slots may be read at once.
  void read_slots(int first, int end) {
    for (int slot = first; slot < end; ++slot) {
      const Vertex vertex = region_.vertices[slot];
      if (forest_.holds(vertex)) nodes_[slot] = read(vertex, 0);
    }
  }

  /// After all slots.
  std::vector<Node> with_ancestors() && {
    PagedArray<int> outside{forest_.vertex_count()};
    std::vector<double> climbed;  // To each of those, from the vertex of the region that found it.
    for (int i = 0; i < count_of(nodes_); ++i) {
      if (nodes_[i].parent >= none) continue;
      const Vertex parent = flip(nodes_[i].parent);
      int& node = outside[parent];
      if (node == above_roots) {
        node = count_of(nodes_);
        const double before = i < region_.slot_count() ? 0 : climbed[i - region_.slot_count()];
        nodes_.push_back(read(parent, climbed.emplace_back(before + nodes_[i].length / per_unit_)));
      }
      nodes_[i].parent = node;
    }
    return std::move(nodes_);
  }

 private:
  /// Between a vertex outside the region, and what stands for it until it has a node.
  static int flip(int number) { return none - 1 - number; }

  [[nodiscard]] Node read(Vertex vertex, double climbed) const {
    const Arc* arc = forest_.to_parent(vertex);
    // A longer way is of no use, and would make the depths so large that short paths are lost.
    if (arc == nullptr || climbed + arc->weight > longest_) return {above_roots, 0};
    const int slot = region_.slots[arc->head];
    return {slot != AuditRegion::outside ? slot : flip(arc->head),
            float_above(static_cast<float>(arc->weight * per_unit_))};
  }

  const ParentArcs& forest_;
  const AuditRegion& region_;
  double longest_;
  double per_unit_;
  std::vector<Node> nodes_;
};

std::vector<MeasuredForest> MeasuredForest::measure(std::span<const ParentArcs> forests,
                                                    const AuditRegion& region, double stretch) {
  std::vector<std::optional<Part>> parts(forests.size());
  side_by_side(count_of(parts), [&](int i) { parts[i].emplace(forests[i], region, stretch); });
  // All forests read the arcs of a run while those are in the cache.
  in_runs(region.slot_count() - 1, 512, [&](int first, int end) {
    for (std::optional<Part>& part : parts) part->read_slots(first + 1, end + 1);
  });
  std::vector<MeasuredForest> measured(forests.size());
  side_by_side(count_of(parts), [&](int i) { measured[i] = {std::move(*parts[i]), region}; });
  return measured;
}

MeasuredForest::MeasuredForest(Part&& part, const AuditRegion& region)
    : region_{&region}, unit_{unit_for(region)} {
  const std::vector<Part::Node> nodes = std::move(part).with_ancestors();
  struct Links {
    int first_child = above_roots;  ///< Or else none.
    int next_sibling = above_roots;
  };
  std::vector<Links> links(nodes.size());
  int held = 0;
  for (int i = 0; i < count_of(nodes); ++i) {
    if (nodes[i].parent == Part::none) continue;
    links[i].next_sibling = std::exchange(links[nodes[i].parent].first_child, i);
    ++held;
  }

  places_.resize(nodes.size(), -1);
  depths_.resize(nodes.size() + routes_padding, absent);
  std::vector<float> parent_depths(held);
  // A node's successor is its first child, or else the sibling that has waited the least.
  std::vector<int> waiting(held + 2);
  waiting[0] = links[above_roots].first_child;
  for (int place = 0, count = waiting[0] != above_roots ? 1 : 0; count > 0; ++place) {
    const int own = waiting[--count];
    for (const int next : {links[own].next_sibling, links[own].first_child}) {
      waiting[count] = next;
      count += next != above_roots ? 1 : 0;
    }
    const auto [parent, length] = nodes[own];
    const float above = depths_[parent];
    places_[own] = place;
    depths_[own] = parent == above_roots ? 0 : float_above(above + length);
    parent_depths[place] = parent == above_roots ? -absent : above;
  }
  ancestors_ = AncestorDepths{std::move(parent_depths)};
}

double MeasuredForest::unit_for(const AuditRegion& region) {
  return std::ldexp(1.0, std::clamp(std::ilogb(region.longest), -1000, 1000));
}

}  // namespace spancover
