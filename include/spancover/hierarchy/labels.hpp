// Lemma 6.2: choosing a tree of the full family from the labels of two vertices alone.
#pragma once

#include <spancover/hierarchy/family.hpp>
#include <string>
#include <string_view>

namespace spancover::hierarchy {

/// A cluster above a vertex whose way down to the vertex is not through its heavy subcluster.
struct Apex {
  int level = 0;
  int child = 0;  ///< The subcluster that holds the vertex.
  int heavy = 0;
  /// The subclusters that are well separated from `child`, with a shortest path inside the cluster.
  std::vector<bool> preserved{};

  friend bool operator==(const Apex&, const Apex&) = default;
};

struct FamilyLabel {
  int offset = 1;
  int component = 0;
  /// For each hierarchy and residue, the apices in its compressed subhierarchy, from the top down.
  std::vector<std::vector<Apex>> parts{};

  friend bool operator==(const FamilyLabel&, const FamilyLabel&) = default;
};

/// A label for each vertex of the family's graph.
std::vector<FamilyLabel> label_vertices(const TreeFamily& family);

/// A tree that meets the LCA condition. With the proof's parameters there is one for every
/// connected pair, and it keeps the stretch.
std::optional<TreeIndex> choose_tree(const FamilyLabel& from, const FamilyLabel& to);

std::string to_bytes(const FamilyLabel& label);
FamilyLabel family_label_from_bytes(std::string_view bytes);

}  // namespace spancover::hierarchy
