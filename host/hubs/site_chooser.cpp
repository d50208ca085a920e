#include "hubs/site_chooser.hpp"

#include <spancover/detail/vectorised.hpp>

#include "hubs/tuning.hpp"

namespace spancover {
namespace {

constexpr int compared_sites = 16;

/// Visits clusters from the root down. `enters(cluster)` says whether to go on to its children.
template <class F>
void descend(const ClusterTree& tree, const F& enters) {
  for (int cluster = 0; cluster < tree.size();)
    cluster = enters(cluster) ? ClusterTree::left(cluster) : tree.end(cluster);
}

float distance_in_frame(const std::array<float, 3>& a, const std::array<float, 3>& b) {
  const std::array way{a[0] - b[0], a[1] - b[1], a[2] - b[2]};
  return std::sqrt(way[0] * way[0] + way[1] * way[1] + way[2] * way[2]);
}

}  // namespace

Site SiteChooser::choose(const Demand& lead, Random& random) {
  origin_ = tree_.centres[lead.owner];
  const double length = norm(tree_.centres[lead.partner] - origin_);
  per_length_ = 1 / length;

  // Sites lie near the middle of the lead. Across a hollow they lie near its ends, and so they may
  // if one end is a crowd, which should be claimed as seldom as possible.
  double reach = tuning::hub_reach;
  const auto [fewer, more] = std::minmax(tree_[lead.owner].size, tree_[lead.partner].size);
  std::vector<Vertex> sites;
  if (more / tuning::crowd_size < fewer) sites = draw_sites(lead, 0.7 * length, random);
  if (sites.empty()) {
    reach = tuning::wide_reach;
    sites = draw_sites(lead, reach * length, random);
  }
  if (sites.empty()) sites.push_back(tree_[lead.owner].middle);
  double spread = 0;
  const Vector& first = tree_.position(sites[0]);
  for (const Vertex site : sites) spread = std::max(spread, norm(tree_.position(site) - first));
  const int weight =
      detail::vectorised([&] { return draw_samples(first, reach * length + spread, random); });
  const Vertex best = detail::vectorised([&] { return best_of(sites, static_cast<float>(reach)); });

  // The paths need reach only the clusters that they may serve.
  const Vector& position = tree_.position(best);
  double farthest = 0;
  for (const int end : {lead.owner, lead.partner})
    farthest = std::max(farthest, norm(tree_.centres[end] - position) + tree_[end].radius);
  const std::array<float, 3> site = in_frame(position);
  for (const Sample& sample : samples_) {
    const float there = distance_in_frame(sample.from, site);
    const float back = distance_in_frame(sample.to, site);
    const double used = ((there + back) / sample.length - 1) / slack_;
    if (std::max(there, back) > reach || used > tuning::hopeless_slack) continue;
    farthest = std::max(farthest, (std::max(there, back) + sample.radius) * length);
    spoken_count_ += used <= tuning::likely_slack ? weight : 0;
  }
  chosen_.emplace_back(position, reach * length);
  return {best, farthest * (1 + slack_ / 2), random.next()};
}

bool SiteChooser::is_spoken_for(const Demand& demand) const {
  if (chosen_.empty()) return false;
  const Vector& from = tree_.centres[demand.owner];
  const Vector& to = tree_.centres[demand.partner];
  const double allowed = (1 + slack_ * tuning::likely_slack) * norm(to - from);
  return std::ranges::any_of(chosen_, [&](const auto& site) {
    const double there = norm(from - site.first);
    const double back = norm(to - site.first);
    return there + back <= allowed && std::max(there, back) <= site.second;
  });
}

/// From the ellipsoid around the lead, evenly in space, and within `farthest` of both its ends.
std::vector<Vertex> SiteChooser::draw_sites(const Demand& lead, double farthest,
                                            Random& random) const {
  const Vector& from = tree_.centres[lead.owner];
  const Vector& to = tree_.centres[lead.partner];
  const double length = norm(to - from);
  const auto may_hold_site = [&](const Vector& centre, double radius) {
    const double there = norm(centre - from) - radius;
    const double back = norm(centre - to) - radius;
    return there + back <= (1 + slack_ * tuning::site_slack) * length &&
           std::max(there, back) <= farthest;
  };
  std::vector<int> cells;
  descend(tree_, [&](int cluster) {
    if (!may_hold_site(tree_.centres[cluster], tree_[cluster].radius)) return false;
    if (tree_[cluster].radius > length / compared_sites) return true;
    if (may_hold_site(tree_.position(tree_[cluster].middle), 0)) cells.push_back(cluster);
    return false;
  });
  std::vector<Vertex> sites;
  for (int i = 0; i < compared_sites && !cells.empty(); ++i) {
    if (i < count_of(cells)) {
      std::swap(cells[i], cells[i + random.below(count_of(cells) - i)]);
      sites.push_back(tree_[cells[i]].middle);
    } else if (int part = cells[i % cells.size()]; !tree_.is_leaf(part)) {
      for (int depth = 0; depth < 3 && !tree_.is_leaf(part); ++depth)
        part = random.below(2) == 0 ? ClusterTree::left(part) : tree_.right(part);
      sites.push_back(tree_[part].middle);
    }
  }
  return sites;
}

int SiteChooser::draw_samples(const Vector& centre, double radius, Random& random) {
  std::vector<Range> ranges;
  int count = 0;
  descend(tree_, [&](int cluster) {
    const Range owned = open_.owned_from(tree_[cluster]);
    if (owned.size() == 0) return false;
    const double gap = norm(tree_.centres[cluster] - centre);
    if (gap - tree_[cluster].radius > radius) return false;
    if (gap + tree_[cluster].radius > radius && tree_[cluster].radius > radius / 4) return true;
    ranges.push_back(owned);
    count += open_.count_open(owned);
    return false;
  });
  const int step = 1 + count / tuning::sampled_demands;
  int skip = random.below(step);
  samples_.clear();
  for (const Range& range : ranges) {
    skip = open_.sample_open(range, step, skip, [&](int number) {
      const Demand& demand = open_[number];
      if (is_spoken_for(demand)) return;
      const auto from = in_frame(tree_.centres[demand.owner]);
      const auto to = in_frame(tree_.centres[demand.partner]);
      const double wider = std::max(tree_[demand.owner].radius, tree_[demand.partner].radius);
      samples_.push_back(
          {from, to, distance_in_frame(from, to), static_cast<float>(wider * per_length_)});
    });
  }
  return step;
}

/// A demand counts by its length, and less as the way through the site nears the hopeless.
Vertex SiteChooser::best_of(std::span<const Vertex> sites, float reach) const {
  std::array<std::array<float, compared_sites>, 3> columns{};
  for (int i = 0; i < count_of(sites); ++i) {
    for (int axis = 0; axis < 3; ++axis)
      columns[axis][i] = in_frame(tree_.position(sites[i]))[axis];
  }
  const auto hopeless = static_cast<float>(1 + slack_ * tuning::hopeless_slack);
  const auto steepness =
      static_cast<float>(1 / (slack_ * (tuning::hopeless_slack - tuning::likely_slack)));
  std::array<float, compared_sites> scores{};
  for (const Sample sample : samples_) {
#pragma GCC unroll 1
    for (int i = 0; i < compared_sites; ++i) {
      const std::array site{columns[0][i], columns[1][i], columns[2][i]};
      const float there = distance_in_frame(sample.from, site);
      const float back = distance_in_frame(sample.to, site);
      const float spare = (hopeless * sample.length - there - back) * steepness;
      const float worth = std::min(std::max(spare, 0.0F), sample.length);
      scores[i] += std::max(there, back) < reach ? worth : 0;
    }
  }
  return sites[std::max_element(scores.begin(), scores.begin() + sites.size()) - scores.begin()];
}

std::array<float, 3> SiteChooser::in_frame(const Vector& position) const {
  constexpr double horizon = 1e9;  // Squares must fit a float.
  std::array<float, 3> offset{};
  for (int axis = 0; axis < 3; ++axis) {
    offset[axis] = static_cast<float>(
        std::clamp((position[axis] - origin_[axis]) * per_length_, -horizon, horizon));
  }
  return offset;
}

}  // namespace spancover
