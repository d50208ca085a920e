// The books of the loop over scales: which demands are due, which are open, and which forest has
// closed the others. The caller chooses hubs and their forests. The ledger measures what it is
// given, and closes a demand only if its criterion accepts that.
#pragma once

#include <optional>

#include "proof/audit.hpp"
#include "proof/frontier.hpp"
#include "proof/hub_tree.hpp"
#include "proof/open_demands.hpp"
#include "proof/spare_trees.hpp"

namespace spancover {

class Ledger {
 public:
  /// `demands` are what a Frontier starts from.
  Ledger(const Instance& instance, const Criterion& criterion, std::vector<Demand> demands);

  [[nodiscard]] const Criterion& criterion() const { return criterion_; }
  [[nodiscard]] bool has_more() const { return !frontier_.is_empty(); }
  /// About the shortest length of the demands that are open.
  [[nodiscard]] double scale() const { return scale_; }

  /// Releases the demands of the next scale, and closes those that a forest serves already. Throws
  /// ResourceError if more than `limit` stay open.
  const OpenDemands& begin_scale(std::int64_t limit, const Poll& poll);

  [[nodiscard]] int forest_count() const { return count_of(forests_); }
  [[nodiscard]] const Forest& forest(int number) const { return forests_[number].edges; }
  /// Makes room for so many forests, and for all edges that the spanner has by now.
  void grow_to(int forests);

  /// Adds a hub's paths to a forest, and closes the demands that they serve. Many hubs may be
  /// planted at once, if those for one forest share no vertex.
  void plant(const HubTree& hub, int forest);

  /// An open demand leaves this scale, and comes back in halves.
  void set_aside(int demand);

  /// Puts off the demands that are still open, to be halved `splits` times over.
  void end_scale(int splits);

  struct Outcome {
    std::vector<Forest> trees;
    std::int64_t closed_pairs;
    /// The demands that counted on a blob which has turned out loose. Some may come twice.
    std::vector<Demand> loose;
    /// What each of the last few trees has closed.
    std::vector<std::vector<Demand>> spare;
  };

  /// Makes trees of the forests. The loose demands are among those that count as closed.
  Outcome finish(const Poll& poll) &&;

 private:
  /// Demands that are served only if a blob turns out tight in the finished tree.
  struct Proviso {
    Vertex site;
    Blob blob;
    std::vector<Demand> demands;
  };

  struct HubForest {
    Forest edges;
    std::vector<Proviso> provisos;
  };

  /// Removes the demands that a forest serves, and keeps the order of the rest.
  void audit(Frontier::Batch batch, const Poll& poll);
  void add_paths(const HubTree& hub, int forest);
  void add_provisos(const HubTree& hub, int forest);

  const Instance& instance_;
  const Criterion& criterion_;
  Frontier frontier_;
  double scale_ = infinity;
  std::optional<OpenDemands> open_;
  std::vector<Demand> set_aside_;
  std::vector<HubForest> forests_;
  std::vector<ParentArcs> arcs_;  ///< Of each forest, towards the sites of its hubs.
  std::mutex provisos_mutex_;
  SpareTrees spare_;
  std::atomic<std::int64_t> closed_pairs_{0};
};

}  // namespace spancover
