#include "hubs/claims.hpp"

#include "hubs/tuning.hpp"

namespace spancover {

ForestSet Claims::forests_with_room(const Hub& hub) const {
  constexpr int sample_size = 32;
  const int step = 1 + count_of(hub.services) / sample_size;
  ForestSet roomy(groups_.size());
  for (int group = 0; group < count_of(groups_); ++group) {
    const std::vector<std::uint64_t> blocked = blockers(hub, group);
    const auto free_for = [&](const Hub::Service& service) {
      std::uint64_t any = 0;
      for (const Range& end : service.ends) {
        for (int node = end.first; node < end.end; ++node) any |= blocked[node];
      }
      return ~any;
    };
    const std::uint64_t candidates = free_for(hub.services[0]);
    if (candidates == 0) continue;
    std::array<int, forests_per_word> counts{};
    int sampled = 0;
    for (int i = 0; i < count_of(hub.services); i += step, ++sampled) {
      const std::uint64_t free = free_for(hub.services[i]) & candidates;
      for (int bit = 0; bit < forests_per_word; ++bit) counts[bit] += free >> bit & 1U;
    }
    for (int bit = 0; bit < forests_per_word; ++bit)
      roomy[group] |= std::uint64_t{counts[bit] >= tuning::least_fit * sampled} << bit;
  }
  return roomy;
}

void Claims::fit(Hub& hub, int forest) const {
  const std::vector<std::uint64_t> blocked = blockers(hub, forest / forests_per_word);
  std::vector<char> is_blocked(blocked.size());
  std::ranges::transform(blocked, is_blocked.begin(), [&](std::uint64_t forests) {
    return static_cast<char>(forests >> (forest % forests_per_word) & 1U);
  });
  hub.cut_back(hub.services_without(is_blocked));
}

std::vector<std::uint64_t> Claims::blockers(const Hub& hub, int group) const {
  const std::vector<std::uint64_t>& claimed = groups_[group];
  std::vector<std::uint64_t> blocked(hub.nodes.size());
  for (const int i : hub.preorder) {
    const Hub::Node& node = hub.nodes[i];
    blocked[i] = claimed[node.vertex] | (node.parent < 0 ? 0 : blocked[node.parent]);
  }
  return blocked;
}

}  // namespace spancover
