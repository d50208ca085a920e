#include "hubs/district.hpp"

#include <map>

#include "hubs/tuning.hpp"

namespace spancover {

District::District(const ClusterTree& tree, const OpenDemands& open, const Packing& packing,
                   Range demands, double put_off_share, Random random)
    : tree_{&tree},
      open_{&open},
      packing_{&packing},
      demands_{demands},
      put_off_{static_cast<int>(put_off_share * demands.size())},
      random_{random} {}

std::optional<int> District::next_lead() {
  excess_ = open_->count_open(demands_) - put_off_;
  for (;;) {
    if (leads_.empty()) start_pass();
    is_done_ = leads_.empty();
    if (is_done_) return std::nullopt;
    const int lead = leads_.back();
    leads_.pop_back();
    if (open_->is_open(lead) && !is_touched(lead) && is_due(lead)) return lead;
  }
}

std::optional<int> District::draw_lead() {
  if (leads_.empty()) return std::nullopt;
  const int longest = 1 + (count_of(leads_) - 1) / (excess_ > 0 ? 3 : 1);
  const int lead = leads_[leads_.size() - 1 - random_.below(longest)];
  return open_->is_open(lead) && is_due(lead) ? std::optional{lead} : std::nullopt;
}

int District::goal() const {
  return excess_ > 0 ? excess_ + static_cast<int>(tuning::overshoot * demands_.size())
                     : count_of(leads_);
}

void District::start_pass() {
  constexpr LengthCode class_width = codes_per_doubling / 4;
  pass_start_ = packing_->time();
  const LengthCode offset = random_.below(class_width);
  const int start = demands_.first + random_.below(demands_.size());
  const int step = excess_ > 0 ? 1 + excess_ / tuning::leads_per_pass : 1;
  std::map<LengthCode, std::vector<int>> classes;
  for (const Range& part : {Range{start, demands_.end}, Range{demands_.first, start}}) {
    open_->sample_open(part, step, 0, [&](int demand) {
      if (is_due(demand)) classes[((*open_)[demand].code + offset) / class_width].push_back(demand);
    });
  }
  for (const auto& [length, members] : classes)
    leads_.insert(leads_.end(), members.rbegin(), members.rend());
}

bool District::is_due(int demand) const {
  return excess_ > 0 || (*open_)[demand].age >= tuning::overdue_age;
}

bool District::is_touched(int demand) const {
  const Demand& own = (*open_)[demand];
  return packing_->last_taken((*tree_)[own.owner].middle) > pass_start_ ||
         packing_->last_taken((*tree_)[own.partner].middle) > pass_start_;
}

std::vector<District> make_districts(const ClusterTree& tree, const OpenDemands& open,
                                     const Packing& packing, double radius, double put_off_share,
                                     Random& random) {
  std::vector<District> districts;
  for (int cluster = 0; cluster < tree.size();) {
    const Range demands = open.owned_from(tree[cluster]);
    const bool is_whole = demands.size() == 0 || tree[cluster].radius <= radius;
    if (is_whole && demands.size() > 0)
      districts.emplace_back(tree, open, packing, demands, put_off_share, Random{random.next()});
    cluster = is_whole ? tree.end(cluster) : ClusterTree::left(cluster);
  }
  return districts;
}

}  // namespace spancover
