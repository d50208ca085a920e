#include "cover/hub_planner.hpp"

#include "cover/tuning.hpp"

namespace spancover {
namespace {

constexpr float out_of_reach = std::numeric_limits<float>::infinity();

double typical_step(const Instance& instance) {
  const std::vector<int>& forest = instance.lightest_forest;
  return forest.empty() ? 1
                        : tuning::bucket_width * instance.edges()[forest[forest.size() / 2]].weight;
}

/// In space, the directions that a stretch tells apart grow with the square of 1 / (t - 1).
int most_children(const Instance& instance) {
  if (instance.clusters.boxes.empty()) return instance.size();
  const double finer = std::max(1.0, 0.25 / (instance.stretch - 1));
  return static_cast<int>(std::min<double>(instance.size(), tuning::most_children * finer * finer));
}

}  // namespace

HubPlanner::HubPlanner(const Instance& instance, const Demands& demands)
    : instance_{&instance},
      demands_{&demands},
      certificate_{instance},
      search_{instance.size()},
      flood_{instance.spanner, typical_step(instance)},
      most_children_{most_children(instance)},
      reached_(instance.clusters.size()),
      heights_(instance.clusters.size(), out_of_reach),
      taken_in_run_(instance.size()) {}

HubSites HubPlanner::find_sites(DemandPlace lead, const Claims& claims, int count, Random random) {
  const Demand& demand = demands_->at(lead);
  const Cluster& from = instance_->clusters[lead.owner];
  const Cluster& to = instance_->clusters[demand.partner];
  const double radii = from.radius + to.radius;
  const double allowed = instance_->stretch * demand.length();
  const Ruler* ruler = instance_->ruler ? &*instance_->ruler : nullptr;

  bool was_blocked = false;
  search_.start(from.centre);
  for (Vertex at = search_.pop(); at != to.centre; at = search_.pop(allowed)) {
    if (at == no_vertex) {
      const bool was_costly = was_blocked && ruler == nullptr;
      return {{}, 0, !was_blocked, was_costly ? count_of(search_.touched()) : 0};
    }
    for (const Arc& arc : instance_->spanner[at]) {
      const double length = search_.distance(at) + arc.weight;
      if (length >= search_.distance(arc.head)) continue;
      const bool is_free = claims.is_free(arc.head);
      if (!is_free && was_blocked) continue;
      const double rest = ruler != nullptr ? (*ruler)(arc.head, to.centre) : 0;
      if (length + rest > allowed) continue;
      was_blocked = was_blocked || !is_free;
      if (is_free) search_.offer(arc.head, length, at, arc.edge, rest);
    }
  }

  const double length = search_.distance(to.centre);
  const std::vector<Vertex> path = search_.path_from(to.centre);
  const auto at_share = [&](double share) {
    return std::ranges::min(path, {}, [&](Vertex vertex) {
      return std::abs(search_.distance(vertex) - share * length);
    });
  };
  HubSites sites{{at_share(0.5)}};
  const double middle = search_.distance(sites.vertices[0]);
  sites.reach = std::max(
      tuning::hub_reach * demand.length(),
      std::max(middle, length - middle) * (1 + margin::single) + 2 * instance_->stretch * radii);
  // Further sites lie near the middle: anywhere that A* has been, or in a graph along the path.
  std::vector<Vertex> near;
  for (const Vertex vertex : ruler != nullptr ? search_.touched() : path) {
    if (std::abs(search_.distance(vertex) - length / 2) <= tuning::site_spread * length)
      near.push_back(vertex);
  }
  for (int i = 1; i < count && !near.empty(); ++i) {
    const Vertex site = near[random.below(near.size())];
    if (std::ranges::find(sites.vertices, site) == sites.vertices.end())
      sites.vertices.push_back(site);
  }
  return sites;
}

HubPlan HubPlanner::plan(DemandPlace lead, Vertex hub, double reach, HubLeeway leeway,
                         const Claims& claims) {
  const auto is_free = [&](Vertex vertex) { return claims.is_free(vertex); };
  flood_.run(hub, reach, is_free, leeway.limits_degree ? most_children_ : instance_->size());
  const double slack = (instance_->stretch - 1) * demands_->at(lead).length();
  bound_clusters(hub, leeway.uses_blobs ? tuning::blob_share * slack / tuning::blob_detour : 0);
  if (blob_count_ > tuning::most_blobs) bound_clusters(hub, 0);
  HubPlan plan;
  plan.hub = hub;
  plan.scale = scale_of(demands_->at(lead));
  collect_demands(lead, plan);
  collect_paths(plan);
  return plan;
}

void HubPlanner::bound_clusters(Vertex hub, double blob_radius) {
  const ClusterTree& tree = instance_->clusters;
  ++run_;
  whole_.clear();
  blob_count_ = 0;
  for (const Vertex vertex : flood_.reached()) {
    int cluster = tree.leaves[vertex];
    reached_[cluster] = {{flood_.distance(vertex), {}}, run_, vertex};
    whole_.push_back(cluster);
    // The first child to be whole marks its parent, and the second completes it.
    for (cluster = tree[cluster].parent; cluster >= 0; cluster = tree[cluster].parent) {
      if (reached_[cluster].run != run_) {
        reached_[cluster] = {{}, run_};
        break;
      }
      finish_cluster(cluster, hub, blob_radius);
    }
  }
}

void HubPlanner::finish_cluster(int cluster, Vertex hub, double blob_radius) {
  const ClusterTree& tree = instance_->clusters;
  const Reached& left = reached_[ClusterTree::left(cluster)];
  const Reached& right = reached_[tree.right(cluster)];
  Reached& own = reached_[cluster];
  own.is_blob = tree[cluster].size >= tuning::blob_size && tree[cluster].radius < blob_radius;
  if (own.is_blob) blob_count_ += 1 - (left.is_blob ? 1 : 0) - (right.is_blob ? 1 : 0);
  own.has_blob = own.is_blob || left.has_blob || right.has_blob;
  own.nearest = flood_.distance(left.nearest) <= flood_.distance(right.nearest) ? left.nearest
                                                                                : right.nearest;
  own.bound =
      own.is_blob
          ? DepthBound{flood_.distance(own.nearest) + tuning::blob_detour * tree[cluster].radius,
                       {}}
          : certificate_.merge(cluster, left.bound, right.bound, hub);
  whole_.push_back(cluster);
}

void HubPlanner::collect_demands(DemandPlace lead, HubPlan& plan) {
  const double per_length = 1 / demands_->at(lead).length();
  const double per_stretch = 1 / instance_->stretch;
  owners_.clear();
  for (const int cluster : whole_) {
    const double height = reached_[cluster].bound.height;
    heights_[cluster] = static_cast<float>(height * per_length * (1 - margin::single));
    const LengthCode shortest = encode_length(std::max(0.0, height * per_stretch));
    if (demands_->longest(cluster) >= shortest) owners_.emplace_back(cluster, shortest);
  }
  const double allowance = instance_->stretch * per_length;
  for (int next = 0; next < count_of(owners_); ++next) {
    if (next + 3 < count_of(owners_)) demands_->prefetch(owners_[next + 3].first);
    const auto [owner, shortest] = owners_[next];
    const auto list = demands_->of(owner);
    // Most demands fail on the heights alone, which a small array of floats tells without a branch.
    if (hopeful_.size() < list.size()) hopeful_.resize(list.size());
    int count = 0;
    for (int i = 0; i < count_of(list) && list[i].code >= shortest; ++i) {
      const float route = heights_[owner] + heights_[std::max(0, list[i].partner)];
      hopeful_[count] = i;
      count += route <= allowance * list[i].length() ? 1 : 0;
    }
    Reached& own = reached_[owner];
    for (const int i : std::span{hopeful_}.first(count)) {
      const Demand& demand = list[i];
      if (!demand.is_open()) continue;
      Reached& other = reached_[demand.partner];
      if (!certificate_.serves(owner, demand, own.bound, other.bound, 0)) continue;
      own.is_wanted = other.is_wanted = true;
      (own.has_blob || other.has_blob ? plan.served_through_blobs : plan.served)
          .push_back({owner, i});
      plan.score += demand.length() * per_length;
      plan.serves_lead |= owner == lead.owner && i == lead.index;
    }
  }
  for (const int cluster : whole_) heights_[cluster] = out_of_reach;
}

void HubPlanner::collect_paths(HubPlan& plan) {
  const ClusterTree& tree = instance_->clusters;
  for (int i = count_of(whole_) - 1; i >= 0; --i) {
    const int cluster = whole_[i];
    const Reached& own = reached_[cluster];
    if (!own.is_wanted) continue;
    if (own.is_blob) {
      plan.blobs.push_back({cluster, own.bound.height});
    } else if (!tree.is_leaf(cluster)) {
      reached_[ClusterTree::left(cluster)].is_wanted = true;
      reached_[tree.right(cluster)].is_wanted = true;
      continue;
    }
    for (Vertex at = own.nearest; at != no_vertex && taken_in_run_[at] != run_;
         at = flood_.parent(at)) {
      taken_in_run_[at] = run_;
      plan.vertices.push_back(at);
      if (at != plan.hub) plan.edges.push_back(flood_.parent_edge(at));
    }
  }
}

}  // namespace spancover
