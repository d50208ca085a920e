// The paper's construction from end to end: the family, the labels, and the one tree for a pair.
#pragma once

#include <spancover/hierarchy/labels.hpp>
#include <spancover/points.hpp>

namespace spancover::hierarchy {

struct FamilyPath {
  TreeIndex tree{};
  std::vector<Vertex> vertices{};
  double length = 0;
  double distance = 0;  ///< The input's own.
  double stretch = 1;
};

/// The full family with the proof's parameters, and a label for each vertex. Points get a spanner
/// first, with half of the slack. Time and memory are about quadratic, so this is for a few
/// thousand vertices.
class LabelledFamily {
 public:
  explicit LabelledFamily(const Input& input, const Options& options = {});

  [[nodiscard]] const TreeFamily& family() const;
  [[nodiscard]] const FamilyLabel& label(Vertex vertex) const;

  /// Chooses a tree from the two labels alone, builds it, and follows it. None if the two are not
  /// connected.
  [[nodiscard]] std::optional<FamilyPath> path(Vertex u, Vertex v) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

}  // namespace spancover::hierarchy
