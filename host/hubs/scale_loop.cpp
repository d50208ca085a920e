#include "hubs/scale_loop.hpp"

#include <cassert>

#include "core/parallel.hpp"
#include "hubs/limits.hpp"
#include "hubs/tuning.hpp"

namespace spancover {

ScaleLoop::ScaleLoop(const Instance& instance, Ledger& ledger, const HubSettings& settings,
                     double blob_detour, const Options& options, const Reporter& report,
                     int trees_before)
    : tree_{instance.clusters},
      ledger_{ledger},
      settings_{settings},
      options_{options},
      report_{report},
      trees_before_{trees_before},
      random_{options.seed, static_cast<std::uint64_t>(trees_before)},
      progress_{instance},
      packing_{instance, ledger, settings.grafts},
      planner_{instance, ledger.criterion(), settings, blob_detour} {}

void ScaleLoop::run() && {
  while (ledger_.has_more()) {
    const OpenDemands& open = ledger_.begin_scale(options_.max_demands, [&] { poll(); });
    progress_.enter(ledger_.scale());
    place_hubs(open);
    planner_.release_scratch();
    ledger_.end_scale(settings_.splits);
  }
}

void ScaleLoop::place_hubs(const OpenDemands& open) {
  std::vector<District> districts =
      make_districts(tree_, open, packing_, tuning::district_radius * ledger_.scale(),
                     settings_.put_off_share, random_);
  std::vector<District*> busy;
  busy.reserve(districts.size());
  for (District& district : districts) busy.push_back(&district);
  while (!busy.empty()) {
    Attempts attempts = plan_hubs(open, busy);
    std::vector<Hub> hubs;
    for (std::vector<Attempt>& own : attempts) {
      for (Attempt& attempt : own) hubs.push_back(std::move(attempt.hub));
    }
    packing_.pack(std::move(hubs), open);
    require_tree_count(trees_before_ + packing_.size(), options_);
    settle_leads(open, attempts);
    std::erase_if(busy, [](const District* district) { return district->is_done(); });
  }
}

/// Each district gets one, or its share by what it has left to do.
ScaleLoop::Attempts ScaleLoop::plan_hubs(const OpenDemands& open,
                                         std::span<District* const> districts) {
  std::vector<std::optional<int>> leads(districts.size());
  side_by_side(count_of(districts), [&](int i) { leads[i] = districts[i]->next_lead(); });
  std::int64_t goals = 1;
  for (const District* district : districts) goals += district->goal();
  Attempts attempts(districts.size());
  side_by_side(count_of(districts), [&](int i) {
    poll();
    const std::int64_t share = std::int64_t{tuning::hubs_at_once} * districts[i]->goal() / goals;
    if (const std::optional<int> lead = leads[i])
      attempts[i] =
          planner_.attempt(open, *districts[i], *lead, std::max(1, static_cast<int>(share)));
  });
  return attempts;
}

/// A lead that is still open gets an edge, or else is put off to be halved.
void ScaleLoop::settle_leads(const OpenDemands& open, const Attempts& attempts) {
  std::vector<std::pair<Vertex, Vertex>> missing_edges;
  for (const std::vector<Attempt>& own : attempts) {
    for (const auto& [number, outcome, hub] : own) {
      if (!open.is_open(number) || outcome == Attempt::Outcome::missed) continue;
      assert(outcome != Attempt::Outcome::served);
      const Demand& lead = open[number];
      if (outcome == Attempt::Outcome::pathless && settings_.add_edges) {
        missing_edges.emplace_back(tree_[lead.owner].middle, tree_[lead.partner].middle);
        continue;
      }
      if (is_single(tree_, lead)) refuse_as_no_metric();
      ledger_.set_aside(number);
    }
  }
  if (!missing_edges.empty()) settings_.add_edges(missing_edges);
}

void ScaleLoop::poll() const {
  report_("trees", progress_.share_done(), trees_before_ + packing_.size());
}

}  // namespace spancover
