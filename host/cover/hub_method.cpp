// The default method. A tree is a set of disjoint shortest-path trees around hubs, placed for the
// longest demands first, and joined by the lightest edges.
#include <tbb/enumerable_thread_specific.h>

#include <map>
#include <set>

#include "cover/hub_planner.hpp"
#include "cover/methods.hpp"
#include "cover/scout.hpp"
#include "cover/tuning.hpp"
#include "graph/disjoint_sets.hpp"

namespace spancover {
namespace {

using Planners = tbb::enumerable_thread_specific<HubPlanner>;

/// Goes through some leads of one class of lengths. Streams plan side by side, each in its own part
/// of space, and then take turns to claim. Their number does not depend on the number of threads.
struct Stream {
  std::span<const DemandPlace> leads;
  std::vector<DemandPlace> shorter;     ///< Leads for later classes.
  std::vector<DemandPlace> pathless;    ///< Leads that have no short path even among all vertices.
  HubPlan plan;                         ///< For the first of `leads`, if it has a hub.
  std::optional<DemandPlace> unserved;  ///< That lead, if it had a path but no hub could serve it.
  /// The vertices next to the last lead whose paths were all claimed. Theirs mostly are too, so
  /// they get no try. That keeps the searches that fail to linear time for a class.
  Vertex first_blocked = 0;
  Vertex end_blocked = 0;
};

/// How hard one tree looks for its hubs.
struct Diligence {
  bool is_stuck;  ///< It takes only the middles of shortest paths, which cannot miss their leads.
  int sites;      ///< That are drawn for each lead.
  int plans;      ///< How many of the best by the scout are planned in full.
};

Diligence choose_diligence(const Instance& instance, const Demands& demands, bool is_stuck) {
  const std::int64_t per_vertex = demands.count() / instance.size();
  const int stage = per_vertex >= tuning::sparse_below ? 0 : per_vertex > 0 ? 1 : 2;
  if (instance.clusters.boxes.empty()) {
    const int plans = (instance.ruler ? tuning::unscouted_plans : tuning::graph_plans)[stage];
    return {is_stuck, plans, plans};
  }
  const bool is_small = instance.size() < tuning::scout_alone_from;
  return {is_stuck, tuning::scouted_sites,
          (is_small ? tuning::small_plans : tuning::scouted_plans)[stage]};
}

class HubTree {
 public:
  HubTree(const Instance& instance, Demands& demands, Planners& planners, Random random,
          Diligence diligence, std::function<bool(int)> uses_blobs)
      : instance_{instance},
        demands_{demands},
        planners_{planners},
        claims_{instance.clusters},
        seed_{random.next()},
        offset_{random.below(class_width)},
        diligence_{diligence},
        uses_blobs_{std::move(uses_blobs)} {}

  /// Closes the demands that its hubs serve, except those that wait for blobs, which go to
  /// `waiting`.
  Proposal grow(const std::function<void()>& poll, std::vector<HubPlan>& waiting) && {
    for (const int owner : demands_.owners()) {
      classes_[class_of(demands_.longest(owner))].push_back({owner, 0});
    }
    while (!classes_.empty()) {
      auto longest = classes_.extract(classes_.begin());
      settle_class(longest.mapped(), poll, waiting);
    }
    both_at_once([&] { join_pieces(); }, [&] { close_served(); });
    proposal_.are_most_too_coarse = 2 * count_of(proposal_.too_coarse) > attempts_ + 16;
    proposal_.needs_audit = !waiting.empty();
    proposal_.hubs = std::move(claims_).hubs();
    return std::move(proposal_);
  }

 private:
  static constexpr LengthCode class_width = codes_per_doubling / 2;

  [[nodiscard]] LengthCode class_of(LengthCode code) const {
    return (code + offset_) / class_width;
  }
  [[nodiscard]] LengthCode class_of(DemandPlace place) const {
    return class_of(demands_.at(place).code);
  }

  void enqueue(DemandPlace lead) { classes_[class_of(lead)].push_back(lead); }

  void join_pieces() {
    DisjointSets pieces{instance_.size()};
    for (const int place : instance_.lightest_forest) {
      const Edge& edge = instance_.edges()[place];
      if (pieces.join(claims_.piece_of(edge.u), claims_.piece_of(edge.v)))
        proposal_.edges.add(place);
    }
  }

  /// This can wait until the end, since no other hub looks at clusters that one has claimed.
  void close_served() {
    in_runs(count_of(served_), 16, [&](int first, int end) {
      for (int hub = first; hub < end; ++hub) {
        for (const DemandPlace place : served_[hub]) demands_.close(place);
      }
    });
  }

  void settle_class(std::vector<DemandPlace>& leads, const std::function<void()>& poll,
                    std::vector<HubPlan>& waiting) {
    std::erase_if(leads, [&](DemandPlace lead) { return !claims_.is_cluster_free(lead.owner); });
    if (leads.empty()) return;
    // Going through space in order packs hubs more tightly than going at random.
    const auto requeued = std::ranges::is_sorted_until(leads, {}, &DemandPlace::owner);
    std::ranges::sort(requeued, leads.end(), {}, &DemandPlace::owner);
    std::ranges::inplace_merge(leads, requeued, {}, &DemandPlace::owner);
    Random random{seed_, class_of(leads[0])};
    std::ranges::rotate(leads, leads.begin() + random.below(count_of(leads)));
    const std::size_t count = stream_count(leads);
    std::vector<Stream> streams(count);
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t first = leads.size() * i / count;
      streams[i].leads = std::span{leads}.subspan(first, leads.size() * (i + 1) / count - first);
    }
    while (!streams.empty()) {
      poll();
      side_by_side(count_of(streams), [&](int i) { plan_next(streams[i], count == 1); });
      for (Stream& stream : streams) {
        commit(stream, waiting);
        for (const DemandPlace lead : stream.shorter) enqueue(lead);
        stream.shorter.clear();
        for (const DemandPlace lead : std::exchange(stream.pathless, {})) note_pathless(lead);
      }
      std::erase_if(streams, [](const Stream& stream) { return stream.leads.empty(); });
    }
  }

  /// As many as have room for a few hubs each, so that their plans seldom overlap.
  [[nodiscard]] int stream_count(std::span<const DemandPlace> leads) const {
    constexpr int samples = 8;
    const ClusterTree& tree = instance_.clusters;
    std::int64_t crowd = 0;
    for (int i = 0; i < samples; ++i) {
      const DemandPlace lead = leads[leads.size() * i / samples];
      int zone = lead.owner;
      while (tree[zone].parent >= 0 && tree[zone].radius < demands_.at(lead).length()) {
        zone = tree[zone].parent;
      }
      crowd += tree[zone].size;
    }
    const auto room = static_cast<int>(std::int64_t{samples} * instance_.size() / (2 * crowd));
    return std::clamp(std::min(room, count_of(leads)), 1, tuning::most_streams);
  }

  /// The first open demand from `place` on in its list that has a free partner.
  [[nodiscard]] std::optional<DemandPlace> next_free(DemandPlace place) const {
    if (!claims_.is_cluster_free(place.owner)) return std::nullopt;
    for (const auto list = demands_.of(place.owner); place.index < count_of(list); ++place.index) {
      const Demand& demand = list[place.index];
      if (demand.is_open() && claims_.is_cluster_free(demand.partner)) return place;
    }
    return std::nullopt;
  }

  /// A cluster gets one try in each class.
  void skip_class(Stream& stream) const {
    DemandPlace place = stream.leads.front();
    stream.leads = stream.leads.subspan(1);
    const LengthCode current = class_of(place);
    if (!claims_.is_cluster_free(place.owner)) return;
    while (place.index < count_of(demands_.of(place.owner)) && class_of(place) == current)
      ++place.index;
    if (const auto next = next_free(place)) stream.shorter.push_back(*next);
  }

  /// A stream that `is_alone` would leave cores idle, and so plans two hubs at least.
  void plan_next(Stream& stream, bool is_alone) {
    for (stream.plan = {}; !stream.leads.empty(); skip_class(stream)) {
      const auto lead = next_free(stream.leads.front());
      if (!lead || class_of(*lead) != class_of(stream.leads.front())) continue;
      const Vertex first = instance_.clusters[lead->owner].first;
      if (first >= stream.first_blocked && first < stream.end_blocked) continue;
      HubSites sites = planners_.local().find_sites(
          *lead, claims_, diligence_.is_stuck ? 1 : diligence_.sites, Random(seed_, lead->owner));
      if (sites.is_pathless) stream.pathless.push_back(*lead);
      stream.first_blocked = first;
      stream.end_blocked = first + sites.blocked_search / tuning::searched_per_blocked;
      if (sites.vertices.empty()) continue;
      const Vertex middle = sites.vertices[0];
      if (const int most = std::max(diligence_.plans, is_alone ? 2 : 1);
          count_of(sites.vertices) > most) {
        rank_sites(instance_, demands_, claims_, *lead, sites.reach, sites.vertices);
        sites.vertices.resize(most);
      }
      const HubLeeway leeway{uses_blobs_(scale_of(demands_.at(*lead))), !diligence_.is_stuck};
      std::vector<HubPlan> plans(sites.vertices.size());
      side_by_side(count_of(plans), [&](int i) {
        plans[i] = planners_.local().plan(*lead, sites.vertices[i], sites.reach, leeway, claims_);
      });
      const bool is_servable = std::ranges::any_of(plans, &HubPlan::serves_lead);
      const bool was_middle_tried = std::ranges::count(sites.vertices, middle) > 0;
      stream.plan = std::move(*std::ranges::max_element(plans, {}, &HubPlan::score));
      const bool is_coarse =
          !is_servable && (was_middle_tried || stream.plan.score < tuning::split_below_score);
      stream.unserved = is_coarse ? lead : std::nullopt;
      return;
    }
  }

  /// Where the centres are about as far apart as the clusters, an edge between them is missing.
  /// Otherwise smaller clusters may do.
  void note_pathless(DemandPlace lead) {
    const Demand& demand = demands_.at(lead);
    const Vertex u = instance_.clusters[lead.owner].centre;
    const Vertex v = instance_.clusters[demand.partner].centre;
    if (instance_.may_grow &&
        (*instance_.ruler)(u, v) <= demand.length() * (1 + (instance_.stretch - 1) / 8)) {
      proposal_.pathless.emplace_back(u, v);
    } else {
      proposal_.too_coarse.emplace_back(lead.owner, demand.partner);
    }
  }

  void commit(Stream& stream, std::vector<HubPlan>& waiting) {
    HubPlan& plan = stream.plan;
    if (plan.hub == no_vertex) return;
    // If another stream came first, this one plans again.
    if (!std::ranges::all_of(plan.vertices, [&](Vertex v) { return claims_.is_free(v); })) return;
    ++attempts_;
    if (stream.unserved) {
      proposal_.too_coarse.emplace_back(stream.unserved->owner,
                                        demands_.at(*stream.unserved).partner);
    }
    for (const Vertex vertex : plan.vertices) claims_.claim(vertex, plan.hub);
    proposal_.edges.add(plan.edges);
    served_.push_back(std::move(plan.served));
    if (!plan.blobs.empty()) waiting.push_back(std::move(plan));
    skip_class(stream);
  }

  const Instance& instance_;
  Demands& demands_;
  Planners& planners_;
  Claims claims_;
  std::uint64_t seed_;
  LengthCode offset_;  ///< Shifts the classes, differently for each tree.
  Diligence diligence_;
  std::function<bool(int)> uses_blobs_;  ///< By scale.
  std::map<LengthCode, std::vector<DemandPlace>, std::greater<>> classes_;
  std::vector<std::vector<DemandPlace>> served_;  ///< By hub.
  int attempts_ = 0;                              ///< Hubs that were committed.
  Proposal proposal_;
};

class HubMethod : public TreeMethod {
 public:
  HubMethod(const Instance& instance, Demands& demands, std::function<void()> poll)
      : instance_{instance},
        demands_{demands},
        planners_{[&] { return HubPlanner{instance, demands}; }},
        poll_{std::move(poll)} {}

  Proposal propose(Random random, bool is_stuck) override {
    waiting_.clear();
    const auto uses_blobs = [&](int scale) { return !is_stuck && !loose_scales_.contains(scale); };
    return HubTree{
        instance_, demands_, planners_, random, choose_diligence(instance_, demands_, is_stuck),
        uses_blobs}
        .grow(poll_, waiting_);
  }

  void close_served(const TreeAudit& audit) override {
    loose_scales_.clear();
    for (const HubPlan& plan : waiting_) {
      const auto is_tight = [&](const Blob& blob) {
        return audit.farthest(plan.hub, blob.cluster) <= blob.allowance;
      };
      if (!std::ranges::all_of(plan.blobs, is_tight)) {
        loose_scales_.insert(plan.scale);
        continue;
      }
      for (const DemandPlace place : plan.served_through_blobs) demands_.close(place);
    }
  }

 private:
  const Instance& instance_;
  Demands& demands_;
  Planners planners_;
  std::function<void()> poll_;
  std::vector<HubPlan> waiting_;
  std::set<int> loose_scales_;  ///< Where a blob has just failed, so the next tree does without.
};

}  // namespace

std::unique_ptr<TreeMethod> make_hub_method(const Instance& instance, Demands& demands,
                                            std::function<void()> poll) {
  return std::make_unique<HubMethod>(instance, demands, std::move(poll));
}

}  // namespace spancover
