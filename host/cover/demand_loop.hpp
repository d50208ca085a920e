#pragma once

#include "cover/methods.hpp"
#include "cover/outlook.hpp"

namespace spancover {

/// The trees so far, and the demands that they leave open.
class DemandLoop {
 public:
  /// `acts_large` takes the paths of a large input, for tests.
  DemandLoop(Instance& instance, const Options& options, const Reporter& report, bool acts_large);

  [[nodiscard]] const Demands& demands() const { return demands_; }
  [[nodiscard]] const std::vector<Forest>& trees() const { return trees_; }

  /// Adds a tree that closes some demand, or else makes that easier for the next.
  void advance();

  /// Advances until at most this many demands are open.
  void advance_to(double count) {
    while (static_cast<double>(demands_.count()) > count) advance();
  }

  /// Demands are no longer refined, so trees need not be kept ready for an audit.
  void stop_refining();

  /// Goes on with other trees, and all the pairs that they may leave unserved.
  void restart(std::vector<Forest> trees, std::span<const Edge> open_pairs);

  /// Reports progress, and throws if the caller cancels.
  void poll() const { report_("trees", share_done_, count_of(trees_)); }

 private:
  void require_room() const;
  void drop_served(const Proposal& proposal);
  void audit_all();
  void keep(Proposal proposal);
  /// Returns whether any edge was added.
  bool grow_spanner(const Proposal& proposal);
  /// Returns whether any demand was split.
  bool split_coarse(const Proposal& proposal);
  void refine_if_due(bool are_too_coarse);
  void refine(int times);

  Instance& instance_;
  const Options& options_;
  const Reporter& report_;
  Demands demands_;
  std::unique_ptr<TreeAudit> audit_;
  Gauge gauge_;
  std::unique_ptr<TreeMethod> method_;
  Outlook outlook_;
  double share_done_ = 0;
  bool is_hasty_;
  bool may_refine_ = true;
  int refinements_left_;
  double refine_below_;
  bool is_stuck_ = false;
  std::uint64_t attempts_ = 0;
  std::vector<Forest> trees_;
  std::vector<std::vector<Vertex>> hubs_;  ///< Of each tree, while demands may be refined.
};

}  // namespace spancover
