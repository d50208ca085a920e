// The parts of Chang, Conroy, Le, Solomon and Than's construction. docs/paper.md maps each of the
// paper's statements to its code.
#pragma once

#include <memory>
#include <spancover/graph.hpp>

namespace spancover {
class Adjacency;
}

namespace spancover::hierarchy {

/// A graph with positive weights, ready to be searched. Cheap to copy.
class Network {
 public:
  /// Throws InputError for a weight of 0; TreeFamily contracts those first.
  explicit Network(const Graph& graph);

  [[nodiscard]] Vertex size() const;
  [[nodiscard]] const Graph& graph() const;
  /// The least weight, which plays the part of the paper's distance 1.
  [[nodiscard]] double unit() const;
  /// At least the largest finite distance, and at most twice that.
  [[nodiscard]] double diameter_bound() const;
  /// For the library's own use.
  [[nodiscard]] const Adjacency& lists() const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

struct Parameters {
  double growth = 8;    ///< Mu: the ratio of one level's scale to the next below. At least 2.
  double padding = 48;  ///< Rho': balls of a scale over this lie whole in some cluster. Above 12.
  int offset = 2;       ///< Ell: how many levels below a cluster its subclusters are. At least 1.

  /// The values for which the proof gives this stretch.
  static Parameters for_proof(double stretch);

  /// Rho: subclusters are well separated when they are more than the scale over this apart.
  [[nodiscard]] double separation() const { return 4 * growth * padding; }
};

/// Level i has the scale unit * growth^i, which bounds the diameter of its clusters.
struct Scales {
  double unit = 1;
  double growth = 8;

  [[nodiscard]] double at(int level) const;
};

}  // namespace spancover::hierarchy
