#include "hubs/packing.hpp"

#include <spancover/detail/vectorised.hpp>

#include "core/parallel.hpp"
#include "hubs/graft.hpp"
#include "hubs/tuning.hpp"

namespace spancover {
namespace {

/// Returns whether any is left.
bool drop_closed_services(Hub& hub, const OpenDemands& open) {
  std::erase_if(hub.services,
                [&](const Hub::Service& service) { return !open.is_open(service.demand); });
  return !hub.services.empty();
}

}  // namespace

Packing::Packing(const Instance& instance, Ledger& ledger, bool takes_grafts)
    : instance_{instance},
      ledger_{ledger},
      takes_grafts_{takes_grafts},
      claims_{instance.size()},
      bookings_{instance.size()},
      last_taken_(instance.size()) {}

void Packing::pack(std::vector<Hub> hubs, const OpenDemands& open) {
  ++time_;
  while (!hubs.empty()) hubs = pack_at_once(std::move(hubs), open);
}

std::vector<Hub> Packing::pack_at_once(std::vector<Hub> hubs, const OpenDemands& open) {
  std::vector<ForestSet> roomy(hubs.size());
  std::vector<Footprint> footprints(hubs.size());
  side_by_side(count_of(hubs), [&](int i) {
    if (!drop_closed_services(hubs[i], open)) return;
    roomy[i] = detail::vectorised([&] { return claims_.forests_with_room(hubs[i]); });
    footprints[i] = Footprint{hubs[i]};
  });

  std::vector<std::pair<Hub*, int>> booked;
  int forests = size();
  std::vector<Hub*> homeless;
  std::vector<Hub> waiting;
  for (int i = 0; i < count_of(hubs); ++i) {
    if (hubs[i].services.empty()) continue;
    if (takes_grafts_ && next_in(roomy[i], 0) >= size()) {
      homeless.push_back(&hubs[i]);
    } else if (const std::optional<int> forest = bookings_.book(footprints[i], roomy[i])) {
      booked.emplace_back(&hubs[i], *forest);
      forests = std::max(forests, *forest + 1);
    } else {
      waiting.push_back(std::move(hubs[i]));
    }
  }
  bookings_.clear();

  grow_to(forests);
  side_by_side(count_of(booked), [&](int i) { claims_.fit(*booked[i].first, booked[i].second); });
  side_by_side(count_of(pieces_), [&](int own) {
    for (const auto& [hub, forest] : booked) {
      if (forest == own) join_pieces(*hub, forest);
    }
  });
  side_by_side(count_of(booked),
               [&](int i) { plant(std::exchange(*booked[i].first, {}), booked[i].second); });
  for (Hub* hub : homeless) {
    if (drop_closed_services(*hub, open)) graft(*hub);
  }
  return waiting;
}

void Packing::graft(Hub& hub) {
  const std::vector<char> for_first = hub.needed_by(std::span{hub.services}.first(1));
  std::vector<std::vector<Hub::Service>> kept(size());
  side_by_side(size(), [&](int i) {
    kept[i] = services_if_grafted(hub, for_first, ledger_.forest(i), pieces_[i]);
  });
  const auto best = std::ranges::max_element(kept, {}, [](const auto& own) { return own.size(); });
  const bool fits =
      best != kept.end() && count_of(*best) >= tuning::least_fit * count_of(hub.services);
  const int forest = fits ? static_cast<int>(best - kept.begin()) : size();
  if (!fits) grow_to(size() + 1);
  hub.cut_back(fits ? std::move(*best) : hub.services);
  join_pieces(hub, forest);
  plant(hub, forest);
}

void Packing::join_pieces(const Hub& hub, int forest) {
  for (const int i : std::span{hub.preorder}.subspan(1)) {
    const auto [vertex, parent, edge] = hub.nodes[i];
    if (edge != Hub::through_blob) pieces_[forest].join(vertex, hub.nodes[parent].vertex);
  }
}

void Packing::plant(const Hub& hub, int forest) {
  assert(!hub.services.empty());
  for (const int i : hub.preorder) {
    const auto [vertex, parent, edge] = hub.nodes[i];
    std::atomic_ref{last_taken_[vertex]}.store(time_, std::memory_order_relaxed);
    if (edge != Hub::through_blob) claims_.claim(vertex, forest);
  }
  ledger_.plant(hub, forest);
}

void Packing::grow_to(int forests) {
  ledger_.grow_to(forests);
  while (takes_grafts_ && count_of(pieces_) < forests) pieces_.emplace_back(instance_.size());
  claims_.make_room_for(forests);
}

}  // namespace spancover
