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

  std::vector<std::vector<Hub*>> booked(size());
  std::vector<Hub*> homeless;
  std::vector<Hub> waiting;
  for (int i = 0; i < count_of(hubs); ++i) {
    if (hubs[i].services.empty()) continue;
    if (takes_grafts_ && next_in(roomy[i], 0) >= size()) {
      homeless.push_back(&hubs[i]);
    } else if (const std::optional<int> forest = bookings_.book(footprints[i], roomy[i])) {
      if (*forest == count_of(booked)) booked.emplace_back();
      booked[*forest].push_back(&hubs[i]);
    } else {
      waiting.push_back(std::move(hubs[i]));
    }
  }
  bookings_.clear();

  grow_to(count_of(booked));
  side_by_side(size(), [&](int forest) {
    side_by_side(count_of(booked[forest]), [&](int i) { claims_.fit(*booked[forest][i], forest); });
  });
  side_by_side(size(), [&](int forest) {
    for (Hub* hub : booked[forest]) plant(std::exchange(*hub, {}), forest);
  });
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
  if (best != kept.end() && count_of(*best) >= tuning::least_fit * count_of(hub.services)) {
    hub.cut_back(std::move(*best));
    plant(hub, static_cast<int>(best - kept.begin()));
  } else {
    grow_to(size() + 1);
    hub.cut_back(hub.services);
    plant(hub, size() - 1);
  }
}

void Packing::plant(const Hub& hub, int forest) {
  assert(!hub.services.empty());
  for (const int i : hub.preorder) {
    const auto [vertex, parent, edge] = hub.nodes[i];
    std::atomic_ref{last_taken_[vertex]}.store(time_, std::memory_order_relaxed);
    if (edge == Hub::through_blob) continue;
    claims_.claim(vertex, forest);
    if (takes_grafts_ && parent >= 0) pieces_[forest].join(vertex, hub.nodes[parent].vertex);
  }
  ledger_.plant(hub, forest);
}

void Packing::grow_to(int forests) {
  ledger_.grow_to(forests);
  while (takes_grafts_ && count_of(pieces_) < forests) pieces_.emplace_back(instance_.size());
  claims_.make_room_for(forests);
}

}  // namespace spancover
