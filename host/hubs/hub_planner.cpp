#include "hubs/hub_planner.hpp"

#include <cassert>
#include <spancover/detail/scheduler.hpp>

#include "hubs/tuning.hpp"

namespace spancover {
namespace {

const Blob* blob_of(Vertex vertex, std::span<const Blob> blobs) {
  const auto found =
      std::ranges::find_if(blobs, [&](const Blob& blob) { return blob.members.holds(vertex); });
  return found == blobs.end() ? nullptr : &*found;
}

std::vector<int> preorder_of(std::span<const Hub::Node> nodes, int root) {
  std::vector<int> first_child(nodes.size(), -1);
  std::vector<int> next_sibling(nodes.size(), -1);
  for (int i = 0; i < count_of(nodes); ++i) {
    if (i != root) next_sibling[i] = std::exchange(first_child[nodes[i].parent], i);
  }
  std::vector<int> order(nodes.size());
  // A node's successor is its first child, or else the sibling that has waited the least.
  std::vector<int> waiting(nodes.size() + 2);
  int count = 0;
  waiting[count++] = root;
  for (int& node : order) {
    node = waiting[--count];
    for (const int next : {next_sibling[node], first_child[node]}) {
      waiting[count] = next;
      count += next >= 0 ? 1 : 0;
    }
  }
  assert(count == 0);
  return order;
}

}  // namespace

HubPlanner::HubPlanner(const Instance& instance, const Criterion& criterion,
                       const HubSettings& settings, double blob_detour)
    : instance_{&instance},
      criterion_{&criterion},
      settings_{&settings},
      blob_detour_{blob_detour},
      shape_{settings.depth_weight, settings.most_degree - tuning::spare_degree, 0,
             settings.most_arcs},
      flood_{instance.spanner},
      search_{instance.size()},
      from_goal_{instance.size()} {}

std::vector<Site> HubPlanner::sites_on_path(const Demand& lead, int count, Random random) {
  const Cluster& from = instance_->clusters[lead.owner];
  const Cluster& to = instance_->clusters[lead.partner];
  const double slack = std::min(instance_->stretch - 1, 1e3);
  const double allowed = (1 + slack * tuning::pathless_slack) * lead.length();
  const Ruler* ruler = settings_->guide;
  // Without a ruler to guide A*, a search from the goal does so for the last half.
  const double half = lead.length() / 2;
  if (ruler == nullptr) {
    from_goal_.start(to.middle);
    from_goal_.finish(instance_->spanner, half);
  }
  search_.start(from.middle);
  for (Vertex at = search_.pop(); at != to.middle; at = search_.pop(allowed)) {
    if (at == no_vertex) return {};
    if (search_.distance(at) + instance_->spanner.lightest(at) > allowed) continue;
    for (const Arc& arc : instance_->spanner[at]) {
      const double length = search_.distance(at) + arc.weight;
      if (length >= search_.distance(arc.head)) continue;
      const double rest = ruler != nullptr ? (*ruler)(arc.head, to.middle)
                                           : std::min(half, from_goal_.distance(arc.head));
      if (length + rest <= allowed) search_.offer(arc.head, length, at, arc.edge, rest);
    }
  }

  const double length = search_.distance(to.middle);
  const std::vector<Vertex> path = search_.path_from(to.middle);
  const auto off_middle = [&](Vertex vertex) {
    return std::abs(search_.distance(vertex) - length / 2);
  };
  const auto site_at = [&](Vertex vertex) {
    const double to_ends = (length / 2 + off_middle(vertex)) * (1 + margin::single);
    const double across = 2 * instance_->spanner_stretch * std::max(from.radius, to.radius);
    return Site{vertex, std::max(settings_->reach * lead.length(), to_ends + across),
                random.next()};
  };
  std::vector<Site> sites{site_at(std::ranges::min(path, {}, off_middle))};
  // Further sites lie anywhere that A* has been, or without a guide along the path.
  std::vector<Vertex> near;
  for (const Vertex vertex : ruler != nullptr ? search_.touched() : path) {
    if (off_middle(vertex) <= length / 5 && vertex != sites[0].vertex) near.push_back(vertex);
  }
  for (; count_of(sites) < count && !near.empty(); near.pop_back()) {
    std::swap(near.back(), near[random.below(near.size())]);
    sites.push_back(site_at(near.back()));
  }
  return sites;
}

Hub HubPlanner::plan(const OpenDemands& open, int lead, Site site) {
  shape_.seed = site.seed;
  flood_.run(site.vertex, site.reach, shape_);
  most_reached_ = std::max(most_reached_, count_of(flood_.reached()));
  const double slack = std::min(instance_->stretch - 1, 2.0) * open[lead].length();
  const double blob_radius = tuning::blob_slack * slack / blob_detour_;
  std::vector<Blob> blobs = find_blobs(blob_radius);
  if (!blobs.empty()) flood_around(blobs, site, blob_detour_ * blob_radius);
  return cut_down(open, list_served(open, lead), std::move(blobs));
}

/// The lead first, if it is served.
std::vector<int> HubPlanner::list_served(const OpenDemands& open, int lead) const {
  constexpr int run_length = 2048;
  const auto reached = flood_.reached();
  std::vector<std::vector<int>> runs(reached.size() / run_length + 2);
  if (serves(open[lead])) runs[0].push_back(lead);
  // A thread that waits here must not take up another hub, since it could get no second planner.
  parallel::isolate([&] {
    in_runs(count_of(reached), run_length, [&](int first, int end) {
      std::vector<int>& own = runs[1 + first / run_length];
      own = list_hopeful(open, reached.subspan(first, end - first));
      std::erase_if(own, [&](int number) { return number == lead || !serves(open[number]); });
    });
  });
  return joined(std::move(runs));
}

/// Most demands fail on their middles alone. That is as good as random, so it is tried without a
/// branch, and many cache misses overlap.
std::vector<int> HubPlanner::list_hopeful(const OpenDemands& open,
                                          std::span<const Vertex> owners) const {
  std::vector<int> hopeful;
  std::array<int, 512> waiting;
  int count = 0;
  const auto sift = [&] {
    int kept = 0;
    for (const int number : std::span{waiting}.first(std::exchange(count, 0))) {
      waiting[kept] = number;
      kept += serves_middles(open[number]) ? 1 : 0;
    }
    hopeful.insert(hopeful.end(), waiting.begin(), waiting.begin() + kept);
  };
  for (int first = 0, last = 0; first < count_of(owners); first = ++last) {
    while (last + 1 < count_of(owners) && owners[last + 1] == owners[last] + 1) ++last;
    open.for_each_open(open.owned_from(owners[first], owners[last] + 1), [&](int number) {
      waiting[count++] = number;
      if (count == count_of(waiting)) sift();
    });
  }
  sift();
  return hopeful;
}

Hub HubPlanner::plan_for_lead(const OpenDemands& open, int lead, Site site) {
  // If a blob or a light path stood in its way, then the same is true of all the pairs beside it.
  flood_.run(site.vertex, site.reach, {1, shape_.most_children, site.seed});
  if (serves(open[lead])) return cut_down(open, list_served(open, lead), {});
  flood_.run(site.vertex, site.reach);
  return serves(open[lead]) ? cut_down(open, {&lead, 1}, {}) : Hub{};
}

inline bool HubPlanner::serves_middles(const Demand& demand) const {
  const ClusterTree& tree = instance_->clusters;
  return flood_.distance(tree[demand.owner].middle) +
             flood_.distance(tree[demand.partner].middle) <=
         instance_->stretch * demand.length();
}

inline bool HubPlanner::serves(const Demand& demand) const {
  const ClusterTree& tree = instance_->clusters;
  const Cluster& from = tree[demand.owner];
  const Cluster& to = tree[demand.partner];
  const auto is_reached = [&](const Cluster& cluster) {
    const int first = flood_.place(cluster.first);
    return first >= 0 && flood_.place(cluster.first + cluster.size - 1) == first + cluster.size - 1;
  };
  const double* distances = flood_.distances().data();
  return serves_middles(demand) && is_reached(from) && is_reached(to) &&
         criterion_->accepts(demand, Routes<double>{distances + flood_.place(from.first),
                                                    distances + flood_.place(to.first)});
}

std::vector<Blob> HubPlanner::find_blobs(double radius) {
  const ClusterTree& tree = instance_->clusters;
  const auto reached = flood_.reached();
  const int least_size = std::max(tuning::crowd_size, count_of(reached) / tuning::crowd_size);
  std::vector<Blob> blobs;
  // A crowded cluster is a run of the reached vertices, so long that these steps cannot miss it.
  for (int i = least_size - 1; i < count_of(reached); i += least_size) {
    if (blob_of(reached[i], blobs) != nullptr) continue;
    int cluster = tree.leaves[reached[i]];
    while (tree[cluster].parent >= 0 && tree[tree[cluster].parent].radius < radius / 4)
      cluster = tree[cluster].parent;
    if (tree[cluster].size >= least_size) blobs.push_back(blob_around(reached[i], radius, blobs));
  }
  return blobs;
}

/// A ball, since a cluster's border may pass close to the heart of the crowd.
Blob HubPlanner::blob_around(Vertex heart, double radius, std::span<const Blob> earlier) {
  search_.start(heart);
  search_.finish(instance_->spanner, radius);
  Blob blob{{}, heart};
  for (const Vertex vertex : flood_.reached()) {
    if (search_.distance(vertex) > radius || blob_of(vertex, earlier) != nullptr) continue;
    blob.members.add(vertex);
    if (flood_.distance(vertex) < flood_.distance(blob.entry)) blob.entry = vertex;
  }
  return blob;
}

/// Shortest paths would gain a trifle by crossing a blob, and leave it useless to smaller hubs.
/// Sets the blobs' limits, and lets their members count as that far.
void HubPlanner::flood_around(std::span<Blob> blobs, Site site, double detour) {
  std::vector<Vertex> avoided;
  for (const Blob& blob : blobs) {
    blob.members.for_each([&](Vertex member) {
      if (member != blob.entry && blob.entry != site.vertex) avoided.push_back(member);
    });
  }
  flood_.run(site.vertex, site.reach, shape_, avoided);
  for (Blob& blob : blobs) {
    blob.limit = flood_.distance(blob.entry) + detour;
    blob.members.for_each([&](Vertex member) { flood_.raise(member, blob.limit); });
  }
}

Hub HubPlanner::cut_down(const OpenDemands& open, std::span<const int> served,
                         std::vector<Blob> blobs) {
  if (served.empty()) return {};
  const ClusterTree& tree = instance_->clusters;
  const auto reached = flood_.reached();
  const auto run_of = [&](int cluster) {
    const int first = flood_.place(tree[cluster].first);
    return Range{first, first + tree[cluster].size};
  };
  std::vector<Hub::Service> services;
  services.reserve(served.size());
  for (const int number : served)
    services.push_back({number, {run_of(open[number].owner), run_of(open[number].partner)}});
  RangeUnion wanted{count_of(reached)};
  for (const Hub::Service& service : services) {
    for (const Range& end : service.ends) wanted.add(end);
  }

  // A wanted vertex needs its path, or in a blob just that of the entry.
  std::vector<Hub::Node> nodes(reached.size(), {no_vertex, no_vertex, -1});
  const auto take_path = [&](Vertex from) {
    for (Vertex at = from; at != no_vertex; at = flood_.parent(at)) {
      Hub::Node& node = nodes[flood_.place(at)];
      if (node.vertex == at && node.edge != Hub::through_blob) break;
      node = {at, flood_.parent(at), flood_.parent_edge(at)};
    }
  };
  wanted.for_each([&](int i) {
    const Blob* blob = blob_of(reached[i], blobs);
    take_path(blob == nullptr ? reached[i] : blob->entry);
    if (nodes[i].vertex == no_vertex) nodes[i] = {reached[i], blob->entry, Hub::through_blob};
  });

  std::vector<int> numbers(nodes.size() + 1);  // Among the nodes that stay.
  for (int i = 0; i < count_of(nodes); ++i)
    numbers[i + 1] = numbers[i] + (nodes[i].vertex == no_vertex ? 0 : 1);
  Hub hub{{{}, {}, std::move(services), std::move(blobs)}};
  hub.nodes.reserve(numbers.back());
  int root = 0;
  for (const auto& [vertex, parent, edge] : nodes) {
    if (vertex == no_vertex) continue;
    if (parent == no_vertex) root = count_of(hub.nodes);
    hub.nodes.push_back({vertex, parent == no_vertex ? -1 : numbers[flood_.place(parent)], edge});
  }
  hub.preorder = preorder_of(hub.nodes, root);
  for (Hub::Service& service : hub.services) {
    for (Range& end : service.ends) end = {numbers[end.first], numbers[end.end]};
  }
  return hub;
}

}  // namespace spancover
