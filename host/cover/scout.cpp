#include "cover/scout.hpp"

#include "cover/tuning.hpp"

namespace spancover {
namespace {

using SiteValues = std::array<float, tuning::scouted_sites>;

/// Works in floats, from the first site and in units of the lead's length.
class Scout {
 public:
  Scout(const Instance& instance, const Demands& demands, const Claims& claims, double length,
        double reach, std::span<const Vertex> sites)
      : tree_{instance.clusters},
        demands_{demands},
        claims_{claims},
        origin_{tree_.boxes[tree_.leaves[sites[0]]].centre},
        scale_{1 / length},
        reach_{static_cast<float>(reach * scale_ / tuning::usual_detour)},
        slack_{static_cast<float>(instance.stretch - 1)},
        shortest_{encode_length(length * tuning::shortest_scouted)} {
    for (int i = 0; i < tuning::scouted_sites; ++i) {
      const Vector place = offset(tree_.leaves[sites[std::min(i, count_of(sites) - 1)]]);
      for (int axis = 0; axis < 3; ++axis) sites_[axis][i] = static_cast<float>(place[axis]);
    }
  }

  SiteValues scores(int zone) {
    while (tree_[zone].parent >= 0 && !holds_reach(zone)) zone = tree_[zone].parent;
    std::vector<int> owners;
    std::int64_t total = 0;
    for (int cluster = zone, end = zone + 2 * tree_[zone].size - 1; cluster < end;) {
      const double radius = tree_[cluster].radius * scale_;
      const Vector place = offset(cluster);
      const double within = radius + reach_ + tuning::site_spread;
      const bool is_near = dot(place, place) < within * within;
      if (is_near && demands_.longest(cluster) >= shortest_ && claims_.is_cluster_free(cluster)) {
        owners.push_back(cluster);
        total += count_of(demands_.of(cluster));
      }
      cluster += is_near && radius > tuning::finest_scouted ? 1 : 2 * tree_[cluster].size - 1;
    }
    const auto step = static_cast<int>(1 + total / tuning::scouted_demands);
    SiteValues sums{};
    for (int i = 0; i < count_of(owners); i += step) add_scores(owners[i], sums);
    return sums;
  }

 private:
  [[nodiscard]] Vector offset(int cluster) const {
    return scale_ * (tree_.boxes[cluster].centre - origin_);
  }

  [[nodiscard]] bool holds_reach(int cluster) const {
    const Vector place = offset(cluster);
    for (int axis = 0; axis < 3; ++axis) {
      const double half = tree_.boxes[cluster].half[axis] * scale_;
      if (half > 0 && std::abs(place[axis]) + reach_ > half) return false;
    }
    return true;
  }

  [[nodiscard]] SiteValues distances(int cluster) const {
    const Vector place = offset(cluster);
    const std::array at{static_cast<float>(place[0]), static_cast<float>(place[1]),
                        static_cast<float>(place[2])};
    SiteValues gaps;
    for (int i = 0; i < tuning::scouted_sites; ++i) {
      const float x = sites_[0][i] - at[0];
      const float y = sites_[1][i] - at[1];
      const float z = sites_[2][i] - at[2];
      gaps[i] = std::sqrt(x * x + y * y + z * z);
    }
    return gaps;
  }

  /// A demand counts in full if the way through a site is straight, and less as it nears the limit.
  void add_scores(int owner, SiteValues& sums) const {
    const SiteValues from = distances(owner);
    const auto per_slack = static_cast<float>(1 / (slack_ * tuning::doubtful_slack));
    for (const Demand& demand : demands_.of(owner)) {
      if (demand.code < shortest_) break;
      if (!demand.is_open() || !claims_.is_cluster_free(demand.partner)) continue;
      const SiteValues to = distances(demand.partner);
      const auto length = static_cast<float>(demand.length() * scale_);
      const auto allowed = static_cast<float>(length * (1 + slack_ * tuning::usable_slack));
      for (int i = 0; i < tuning::scouted_sites; ++i) {
        const float worth =
            std::min(length, std::max(0.0F, (allowed - from[i] - to[i]) * per_slack));
        sums[i] += std::max(from[i], to[i]) < reach_ ? worth : 0;
      }
    }
  }

  const ClusterTree& tree_;
  const Demands& demands_;
  const Claims& claims_;
  Vector origin_;
  double scale_;
  float reach_;
  float slack_;
  LengthCode shortest_;
  std::array<SiteValues, 3> sites_{};
};

}  // namespace

void rank_sites(const Instance& instance, const Demands& demands, const Claims& claims,
                DemandPlace lead, double reach, std::vector<Vertex>& sites) {
  const SiteValues scores = detail::vectorised([&] {
    return Scout{instance, demands, claims, demands.at(lead).length(), reach, sites}.scores(
        lead.owner);
  });
  std::vector<int> order = numbers_below(count_of(sites));
  std::ranges::stable_sort(order, std::greater{}, [&](int i) { return scores[i]; });
  for (int& place : order) place = sites[place];
  sites = std::move(order);
}

}  // namespace spancover
