#pragma once

#include "graph/disjoint_sets.hpp"
#include "hubs/bookings.hpp"
#include "proof/ledger.hpp"

namespace spancover {

/// Finds each hub a forest of the ledger: the first that has room for it.
class Packing {
 public:
  Packing(const Instance& instance, Ledger& ledger, bool takes_grafts);

  [[nodiscard]] int size() const { return ledger_.forest_count(); }

  /// Places the hubs, and closes the demands that they then serve. Each hub closes its first,
  /// unless another does. The result does not depend on the number of threads.
  void pack(std::vector<Hub> hubs, const OpenDemands& open);

  /// How often pack() has been called.
  [[nodiscard]] int time() const { return time_; }
  /// The time just after a hub last took a vertex.
  [[nodiscard]] int last_taken(Vertex vertex) const { return last_taken_[vertex]; }

 private:
  /// Returns the hubs that must ask again.
  std::vector<Hub> pack_at_once(std::vector<Hub> hubs, const OpenDemands& open);
  /// Into the forest that keeps most of it, or else into a new one.
  void graft(Hub& hub);
  void join_pieces(const Hub& hub, int forest);
  void plant(const Hub& hub, int forest);
  void grow_to(int forests);

  const Instance& instance_;
  Ledger& ledger_;
  bool takes_grafts_;
  Claims claims_;
  Bookings bookings_;
  std::vector<DisjointSets> pieces_;  ///< Of each forest, if it takes grafts.
  std::vector<int> last_taken_;
  int time_ = 0;
};

}  // namespace spancover
