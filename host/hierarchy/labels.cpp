
#include <spancover/detail/scheduler.hpp>
#include <spancover/hierarchy/labels.hpp>

#include "core/bits.hpp"
#include "hierarchy/preserver.hpp"

namespace spancover::hierarchy {
namespace {

/// Which of the cluster's subclusters make, with the one around `source`, a pair that the proof
/// covers.
std::vector<bool> preserved_from(Vertex source, std::span<const Vertex> portals,
                                 const ClusterView& cluster, const PairPreservingFamily& family,
                                 Search& search) {
  const Parameters& parameters = family.partitions().parameters;
  const double scale = family.partitions().scales.at(cluster.level);
  const std::vector<int>& cluster_of = cluster.hierarchy->level(cluster.level).cluster_of;
  search.start(source);
  search.finish(family.network().lists(), scale / parameters.padding);
  const auto is_inside = [&](Vertex vertex) { return cluster_of[vertex] == cluster_of[source]; };
  std::vector<bool> preserved;
  for (const Vertex portal : portals) {
    preserved.push_back(search.is_settled(portal) &&
                        search.distance(portal) > scale / parameters.separation() &&
                        std::ranges::all_of(search.path_from(portal), is_inside));
  }
  while (!preserved.empty() && !preserved.back()) preserved.pop_back();
  return preserved;
}

/// Fills in one part of every label. A cluster with one subcluster has no light one, which is the
/// paper's compression.
void label_subhierarchy(const PairPreservingFamily& family, int part,
                        std::vector<FamilyLabel>& labels) {
  const int offset = family.offset();
  const HierarchicalPartition& hierarchy = family.partitions().hierarchies[part / offset];
  Search search{family.network().size()};
  for (int level = family.start_level(part % offset); level > 0; level -= offset) {
    for (auto& members :
         group_by_cluster(numbers_below(count_of(labels)), hierarchy.level(level))) {
      const ClusterView cluster{&hierarchy, level, offset, std::move(members)};
      const auto children = group_by_cluster(cluster.members, cluster.subclusters());
      const std::vector<Vertex> portals = PairPreservingFamily::subcluster_portals(cluster);
      const auto heavy = static_cast<int>(
          std::ranges::max_element(children, {}, std::ranges::size) - children.begin());
      for (int child = 0; child < count_of(children); ++child) {
        if (child == heavy) continue;
        const Apex apex{level, child, heavy,
                        preserved_from(portals[child], portals, cluster, family, search)};
        for (const Vertex vertex : children[child]) labels[vertex].parts[part].push_back(apex);
      }
    }
  }
}

/// The number of the pair below the lowest common ancestor, if that pair is preserved.
std::optional<std::uint64_t> pair_at_ancestor(const std::vector<Apex>& a,
                                              const std::vector<Apex>& b) {
  const auto same_way = [](const Apex& x, const Apex& y) {
    return x.level == y.level && x.child == y.child;
  };
  auto [upper, lower] = std::ranges::mismatch(a, b, same_way);
  const auto level_of = [](auto apex, const auto& list) {
    return apex == list.end() ? -1 : apex->level;
  };
  const int first = level_of(upper, a);
  const int second = level_of(lower, b);
  if (first < 0 && second < 0) return std::nullopt;
  // Both left one heavy path. Whichever left it higher up did so at the common ancestor.
  if (first < second) std::swap(upper, lower);
  const int other = first == second ? lower->child : upper->heavy;
  if (other >= count_of(upper->preserved) || !upper->preserved[other]) return std::nullopt;
  return PairPreservingFamily::pair_number(upper->child, other);
}

}  // namespace

std::vector<FamilyLabel> label_vertices(const TreeFamily& family) {
  const PairPreservingFamily& contracted = family.contracted();
  const int parts = count_of(contracted.partitions().hierarchies) * contracted.offset();
  std::vector<FamilyLabel> shared(contracted.network().size(),
                                  {contracted.offset(), 0, std::vector<std::vector<Apex>>(parts)});
  const Partition& components =
      contracted.partitions().hierarchies[0].level(contracted.start_level(0));
  for (Vertex v = 0; v < count_of(shared); ++v) shared[v].component = components.cluster_of[v];
  parallel::for_each(parts, [&](int part) { label_subhierarchy(contracted, part, shared); });
  std::vector<FamilyLabel> labels;
  labels.reserve(family.vertex_count());
  for (Vertex v = 0; v < family.vertex_count(); ++v)
    labels.push_back(shared[family.contracted_vertex(v)]);
  return labels;
}

std::optional<TreeIndex> choose_tree(const FamilyLabel& from, const FamilyLabel& to) {
  if (from.parts.size() != to.parts.size() || from.offset != to.offset || from.offset < 1) {
    throw InputError{"the labels are not of one family"};
  }
  if (from.component != to.component) return std::nullopt;
  for (int part = 0; part < count_of(from.parts); ++part) {
    if (const auto pair = pair_at_ancestor(from.parts[part], to.parts[part])) {
      return TreeIndex{part / from.offset, part % from.offset, *pair};
    }
  }
  return from == to ? std::optional{TreeIndex{}} : std::nullopt;
}

std::string to_bytes(const FamilyLabel& label) {
  BitWriter out;
  out.put(tags::family_label, 8);
  for (const int count : {label.offset, label.component, count_of(label.parts)})
    out.put_count(count);
  for (const std::vector<Apex>& part : label.parts) {
    out.put_count(part.size());
    for (const Apex& apex : part) {
      for (const int count : {apex.level, apex.child, apex.heavy, count_of(apex.preserved)}) {
        out.put_count(count);
      }
      for (const bool bit : apex.preserved) out.put(bit ? 1 : 0, 1);
    }
  }
  return std::move(out).bytes();
}

FamilyLabel family_label_from_bytes(std::string_view bytes) {
  BitReader in{bytes};
  in.expect_tag(tags::family_label);
  FamilyLabel label{in.get_count(), in.get_count()};
  label.parts.resize(in.get_size());
  for (std::vector<Apex>& part : label.parts) {
    for (int left = in.get_size(); left > 0; --left) {
      Apex& apex = part.emplace_back(Apex{in.get_count(), in.get_count(), in.get_count()});
      for (int bits = in.get_size(); bits > 0; --bits) apex.preserved.push_back(in.get(1) != 0);
    }
  }
  in.expect_end();
  return label;
}

}  // namespace spancover::hierarchy
