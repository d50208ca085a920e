// The default method. Lengths are the outer loop, halving, and all trees stay open as forests of
// hubs until the end. For each scale:
//
//   1. release the demands that are due,
//   2. audit them against the forests, and keep those that are open,
//   3. plan hubs for some, and pack each hub into a forest, until few are left,
//   4. put those off to the next scale.
#pragma once

#include "core/task.hpp"
#include "hubs/attempts.hpp"
#include "hubs/scale_progress.hpp"

namespace spancover {

class ScaleLoop {
 public:
  /// The cover has `trees_before` already. See HubPlanner for `blob_detour`.
  ScaleLoop(const Instance& instance, Ledger& ledger, const HubSettings& settings,
            double blob_detour, const Options& options, const Reporter& report, int trees_before);

  void run() &&;

 private:
  using Attempts = std::vector<std::vector<Attempt>>;  ///< By district.

  void place_hubs(const OpenDemands& open);
  Attempts plan_hubs(const OpenDemands& open, std::span<District* const> districts);
  void settle_leads(const OpenDemands& open, const Attempts& attempts);
  /// Throws if the caller cancels.
  void poll() const;

  const ClusterTree& tree_;
  Ledger& ledger_;
  const HubSettings& settings_;
  const Options& options_;
  const Reporter& report_;
  int trees_before_;
  Random random_;
  ScaleProgress progress_;
  Packing packing_;
  LeadPlanner planner_;
};

}  // namespace spancover
