#pragma once

#include <optional>

#include "core/random.hpp"
#include "hubs/packing.hpp"

namespace spancover {

/// A part of space, a few hubs wide, that chooses the leads among its demands. A lead is a demand
/// for which a hub is planned. Districts do so side by side, and their hubs seldom meet.
///
/// It goes over its demands in passes, from the longest down and through space in order. In one
/// pass it skips those that a hub has just touched. So hubs come in even layers, which pack
/// tightly, and the demands that are left in the end are those that hubs would serve worst.
class District {
 public:
  District(const ClusterTree& tree, const OpenDemands& open, const Packing& packing, Range demands,
           double put_off_share, Random random);

  /// None once it has put off all that is left.
  std::optional<int> next_lead();

  /// Any lead of this pass that may still be open, for a hub beside that of next_lead().
  std::optional<int> draw_lead();

  /// Whether next_lead() has found none.
  [[nodiscard]] bool is_done() const { return is_done_; }

  /// How many more demands its hubs should close, as of the last call of next_lead().
  [[nodiscard]] int goal() const;
  /// Whether to plan no more hubs for now, if those in hand close about this many.
  [[nodiscard]] bool is_content_with(double closed) const {
    return excess_ > 0 && closed >= goal();
  }
  Random& random() { return random_; }

 private:
  void start_pass();
  [[nodiscard]] bool is_due(int demand) const;
  [[nodiscard]] bool is_touched(int demand) const;

  const ClusterTree* tree_;
  const OpenDemands* open_;
  const Packing* packing_;
  Range demands_;
  int put_off_;  ///< How many may stay open.
  Random random_;
  int excess_ = 0;  ///< Of open demands, over those that may be put off.
  bool is_done_ = false;
  int pass_start_ = 0;
  std::vector<int> leads_;  ///< What is left of this pass, the next one last.
};

/// Divides the demands among clusters of at most this radius.
std::vector<District> make_districts(const ClusterTree& tree, const OpenDemands& open,
                                     const Packing& packing, double radius, double put_off_share,
                                     Random& random);

}  // namespace spancover
