#include "hubs/attempts.hpp"

#include "core/parallel.hpp"
#include "hubs/site_chooser.hpp"
#include "hubs/tuning.hpp"

namespace spancover {

std::vector<Attempt> LeadPlanner::attempt(const OpenDemands& open, District& district, int lead,
                                          int most) {
  Random& random = district.random();
  if (!settings_.aims_by_straight_lines) {
    const int count = settings_.tried_sites;
    const std::vector<Site> sites =
        planners_.borrow()->sites_on_path(open[lead], count, Random{random.next()});
    return {at_best_site(open, lead, sites)};
  }
  SiteChooser chooser{instance_, open};
  std::vector<int> leads{lead};
  std::vector<Site> sites{chooser.choose(open[lead], random)};
  for (int draws = tuning::draws_per_lead * most; draws > 0 && count_of(leads) < most; --draws) {
    if (district.is_content_with(chooser.spoken_count())) break;
    const std::optional<int> next = district.draw_lead();
    if (!next || chooser.is_spoken_for(open[*next]) || std::ranges::count(leads, *next) > 0)
      continue;
    leads.push_back(*next);
    sites.push_back(chooser.choose(open[*next], random));
  }
  std::vector<Attempt> attempts(leads.size());
  side_by_side(count_of(leads),
               [&](int i) { attempts[i] = at_chosen_site(open, leads[i], sites[i]); });
  return attempts;
}

Attempt LeadPlanner::at_chosen_site(const OpenDemands& open, int lead, Site site) {
  Hub hub = planners_.borrow()->plan(open, lead, site);
  if (hub.starts_with(lead)) return {lead, Attempt::Outcome::served, std::move(hub)};
  const std::vector<Site> on_path =
      planners_.borrow()->sites_on_path(open[lead], 1, Random{site.seed});
  if (count_of(hub.services) < tuning::least_services) return at_best_site(open, lead, on_path);
  if (on_path.empty()) return {lead, Attempt::Outcome::pathless, std::move(hub)};
  if (is_single(instance_.clusters, open[lead]))
    return {lead, Attempt::Outcome::missed, std::move(hub)};
  return {lead, Attempt::Outcome::too_coarse, std::move(hub)};
}

/// The first site is the middle of a short path, and so cannot fail a single pair.
Attempt LeadPlanner::at_best_site(const OpenDemands& open, int lead, std::span<const Site> sites) {
  if (sites.empty()) return {lead, Attempt::Outcome::pathless, {}};
  std::vector<Hub> hubs(sites.size());
  side_by_side(count_of(sites),
               [&](int i) { hubs[i] = planners_.borrow()->plan(open, lead, sites[i]); });
  Hub best = std::move(*std::ranges::max_element(hubs, {}, [&](const Hub& hub) {
    return std::pair{hub.starts_with(lead), hub.services.size()};
  }));
  if (!best.starts_with(lead) && is_single(instance_.clusters, open[lead]))
    best = planners_.borrow()->plan_for_lead(open, lead, sites[0]);
  const bool is_served = best.starts_with(lead);
  return {lead, is_served ? Attempt::Outcome::served : Attempt::Outcome::too_coarse,
          std::move(best)};
}

}  // namespace spancover
