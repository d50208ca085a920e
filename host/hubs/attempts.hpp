#pragma once

#include "hubs/district.hpp"
#include "hubs/planner_pool.hpp"

namespace spancover {

/// What became of a lead.
struct Attempt {
  enum class Outcome : std::uint8_t {
    served,
    missed,      ///< Its hub serves others, and it may try again.
    too_coarse,  ///< Its parts may do better.
    pathless,    ///< The spanner has no short path between its middles.
  };

  int lead;
  Outcome outcome;
  Hub hub;  ///< It may serve other demands, whatever the outcome.
};

/// Finds sites for leads, and plans their hubs. Many districts may use it at once.
class LeadPlanner {
 public:
  LeadPlanner(const Instance& instance, const Criterion& criterion, const HubSettings& settings,
              double blob_detour)
      : instance_{instance},
        settings_{settings},
        planners_{instance, criterion, settings, blob_detour} {}

  /// For `lead`, and where straight lines can keep them apart, for up to `most` leads in all.
  std::vector<Attempt> attempt(const OpenDemands& open, District& district, int lead, int most);

  /// After a scale, since the hubs of the next are smaller.
  void release_scratch() { planners_.clear(); }

 private:
  Attempt at_chosen_site(const OpenDemands& open, int lead, Site site);
  Attempt at_best_site(const OpenDemands& open, int lead, std::span<const Site> sites);

  const Instance& instance_;
  const HubSettings& settings_;
  PlannerPool planners_;
};

}  // namespace spancover
