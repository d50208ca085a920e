#pragma once

#include "core/random.hpp"
#include "graph/flood.hpp"
#include "graph/search.hpp"
#include "hubs/hub.hpp"
#include "hubs/settings.hpp"
#include "proof/criterion.hpp"
#include "proof/instance.hpp"
#include "proof/open_demands.hpp"

namespace spancover {

/// Scratch for growing hubs. It plans on the whole spanner, as if no forest had
/// claimed anything, and changes nothing.
class HubPlanner {
 public:
  /// A tree is trusted to cross a blob in `blob_detour` times its radius.
  HubPlanner(const Instance& instance, const Criterion& criterion, const HubSettings& settings,
             double blob_detour);

  /// The middle of a shortest path between the lead's middles, and then up to `count` - 1 sites
  /// near it. None if no path is short enough.
  std::vector<Site> sites_on_path(const Demand& lead, int count, Random random);

  /// A hub for all the open demands that it can serve. The lead comes first, if it is one of them.
  Hub plan(const OpenDemands& open, int lead, Site site);

  /// A hub without blobs; or if that fails too, of exact shortest paths for the lead alone.
  Hub plan_for_lead(const OpenDemands& open, int lead, Site site);

  /// By any one flood, which is what its memory has grown to.
  [[nodiscard]] int most_reached() const { return most_reached_; }

 private:
  std::vector<Blob> find_blobs(double radius);
  Blob blob_around(Vertex heart, double radius, std::span<const Blob> earlier);
  void flood_around(std::span<Blob> blobs, Site site, double detour);
  [[nodiscard]] std::vector<int> list_hopeful(const OpenDemands& open,
                                              std::span<const Vertex> owners) const;
  [[nodiscard]] bool serves_middles(const Demand& demand) const;
  [[nodiscard]] bool serves(const Demand& demand) const;
  [[nodiscard]] std::vector<int> list_served(const OpenDemands& open, int lead) const;
  Hub cut_down(const OpenDemands& open, std::span<const int> served, std::vector<Blob> blobs);

  const Instance* instance_;
  const Criterion* criterion_;
  const HubSettings* settings_;
  double blob_detour_;
  TreeShape shape_;
  Flood flood_;
  LocalSearch search_;
  LocalSearch from_goal_;  ///< Only without a guide.
  int most_reached_ = 0;
};

}  // namespace spancover
