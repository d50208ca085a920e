#pragma once

#include "core/random.hpp"
#include "cover/claims.hpp"
#include "demands/certificate.hpp"
#include "graph/flood.hpp"
#include "graph/search.hpp"

namespace spancover {

/// A cluster so small beside a hub's demands that the hub only runs a path to its rim, and leaves
/// the inside to smaller hubs. This is the paper's recursion into subclusters. The hub's demands
/// are served if the finished tree keeps the whole blob within `allowance` of the hub.
struct Blob {
  int cluster;
  double allowance;
};

inline int scale_of(const Demand& demand) {
  return static_cast<int>(demand.code / codes_per_doubling);
}

/// A shortest-path tree around a hub, cut down to the paths that its demands need.
struct HubPlan {
  Vertex hub = no_vertex;
  int scale = 0;  ///< Of the demand that it was planned for.
  double score = 0;
  bool serves_lead = false;
  std::vector<Vertex> vertices;
  std::vector<int> edges;
  std::vector<DemandPlace> served;
  std::vector<Blob> blobs;
  std::vector<DemandPlace> served_through_blobs;
};

/// Where hubs could go for one demand, and how far they must reach.
struct HubSites {
  std::vector<Vertex> vertices;  ///< The first is the middle of a shortest path.
  double reach = 0;
  bool is_pathless = false;  ///< There are none, and no claim was in the way.
  int blocked_search = 0;    ///< In a graph, the vertices searched to find that claims block it.
};

/// What a plan may use. A tree that is stuck does without blobs, and takes any degree.
struct HubLeeway {
  bool uses_blobs;
  bool limits_degree;
};

/// One thread's scratch for planning. Reads the claims and demands, and changes neither.
class HubPlanner {
 public:
  HubPlanner(const Instance& instance, const Demands& demands);

  /// None if the free vertices hold no short path for the demand.
  HubSites find_sites(DemandPlace lead, const Claims& claims, int count, Random random);

  HubPlan plan(DemandPlace lead, Vertex hub, double reach, HubLeeway leeway, const Claims& claims);

 private:
  /// What the hub in hand knows of a cluster. Valid while `run` is the current one.
  struct Reached {
    DepthBound bound;
    int run = 0;
    Vertex nearest = no_vertex;
    bool is_blob = false;
    bool has_blob = false;
    bool is_wanted = false;
  };

  void bound_clusters(Vertex hub, double blob_radius);
  void finish_cluster(int cluster, Vertex hub, double blob_radius);
  void collect_demands(DemandPlace lead, HubPlan& plan);
  void collect_paths(HubPlan& plan);

  const Instance* instance_;
  const Demands* demands_;
  Certificate certificate_;
  Search search_;
  Flood flood_;
  int most_children_;
  int run_ = 0;
  int blob_count_ = 0;  ///< Of those that lie in no larger one.
  std::vector<Reached> reached_;
  std::vector<float> heights_;
  std::vector<int> whole_;  ///< Clusters that the hub reaches entirely, each after its children.
  /// Those whose lists may hold a demand for the hub, with the shortest length that it could have.
  std::vector<std::pair<int, LengthCode>> owners_;
  std::vector<int> hopeful_;
  std::vector<int> taken_in_run_;
};

}  // namespace spancover
