// The default method. A tree is a set of disjoint shortest-path trees around hubs, placed for the
// longest demands first, and joined by the lightest edges.
#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_for_each.h>
#include <tbb/parallel_invoke.h>

#include <map>
#include <set>

#include "cover/hub_planner.hpp"
#include "cover/methods.hpp"
#include "cover/tuning.hpp"
#include "graph/disjoint_sets.hpp"

namespace spancover {
namespace {

using Planners = tbb::enumerable_thread_specific<HubPlanner>;

/// Goes through some seeds of one class of lengths. Streams plan side by side, each in its own part
/// of space, and then take turns to claim. Their number does not depend on the number of threads.
struct Stream {
  std::span<const DemandPlace> seeds;
  std::vector<DemandPlace> shorter;     ///< Seeds for later classes.
  HubPlan plan;                         ///< For the first of `seeds`, if it has a hub.
  std::optional<DemandPlace> unserved;  ///< That seed, if it had a path but no hub could serve it.
};

class HubTree {
 public:
  HubTree(const Instance& instance, Demands& demands, Planners& planners, Random random,
          std::function<bool(int)> uses_blobs)
      : instance_{instance},
        demands_{demands},
        planners_{planners},
        claims_{instance.clusters},
        seed_{random.next()},
        offset_{random.below(class_width)},
        uses_blobs_{std::move(uses_blobs)} {}

  /// Closes the demands that its hubs serve, except those that wait for blobs, which go to
  /// `waiting`.
  Draft grow(const std::function<void()>& poll, std::vector<HubPlan>& waiting) && {
    draft_.edges.reserve(instance_.size());
    for (const int owner : demands_.owners()) {
      classes_[class_of(demands_.longest(owner))].push_back({owner, 0});
    }
    while (!classes_.empty()) {
      auto longest = classes_.extract(classes_.begin());
      settle_class(longest.mapped(), poll, waiting);
    }
    tbb::parallel_invoke([&] { join_pieces(); }, [&] { close_served(); });
    draft_.needs_audit = !waiting.empty();
    draft_.hubs = std::move(claims_).hubs();
    return std::move(draft_);
  }

 private:
  static constexpr LengthCode class_width = codes_per_doubling / 2;

  [[nodiscard]] LengthCode class_of(LengthCode code) const {
    return (code + offset_) / class_width;
  }
  [[nodiscard]] LengthCode class_of(DemandPlace place) const {
    return class_of(demands_.at(place).code);
  }

  void enqueue(DemandPlace seed) { classes_[class_of(seed)].push_back(seed); }

  void join_pieces() {
    DisjointSets pieces{instance_.size()};
    const auto join = [&](int edge) {
      return pieces.join(instance_.edges()[edge].u, instance_.edges()[edge].v);
    };
    for (const int edge : draft_.edges) join(edge);
    for (const int edge : instance_.lightest_forest) {
      if (join(edge)) draft_.edges.push_back(edge);
    }
  }

  /// This can wait until the end, since no other hub looks at clusters that one has claimed.
  void close_served() {
    tbb::parallel_for_each(served_, [&](const std::vector<DemandPlace>& places) {
      for (const DemandPlace place : places) demands_.close(place);
    });
  }

  void settle_class(std::vector<DemandPlace>& seeds, const std::function<void()>& poll,
                    std::vector<HubPlan>& waiting) {
    std::erase_if(seeds, [&](DemandPlace seed) { return !claims_.is_cluster_free(seed.owner); });
    if (seeds.empty()) return;
    // Going through space in order packs hubs more tightly than going at random.
    const auto requeued = std::ranges::is_sorted_until(seeds, {}, &DemandPlace::owner);
    std::ranges::sort(requeued, seeds.end(), {}, &DemandPlace::owner);
    std::ranges::inplace_merge(seeds, requeued, {}, &DemandPlace::owner);
    Random random{seed_, class_of(seeds[0])};
    std::ranges::rotate(seeds, seeds.begin() + random.below(count_of(seeds)));
    const std::size_t count = stream_count(seeds);
    std::vector<Stream> streams(count);
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t first = seeds.size() * i / count;
      streams[i].seeds = std::span{seeds}.subspan(first, seeds.size() * (i + 1) / count - first);
    }
    while (!streams.empty()) {
      poll();
      tbb::parallel_for(0, count_of(streams), [&](int i) { plan_next(streams[i]); });
      for (Stream& stream : streams) {
        commit(stream, waiting);
        for (const DemandPlace seed : stream.shorter) enqueue(seed);
        stream.shorter.clear();
      }
      std::erase_if(streams, [](const Stream& stream) { return stream.seeds.empty(); });
    }
  }

  /// As many as have room for a few hubs each, so that their plans seldom overlap.
  [[nodiscard]] int stream_count(std::span<const DemandPlace> seeds) const {
    constexpr int samples = 8;
    const ClusterTree& tree = instance_.clusters;
    std::int64_t crowd = 0;
    for (int i = 0; i < samples; ++i) {
      const DemandPlace seed = seeds[seeds.size() * i / samples];
      int zone = seed.owner;
      while (tree[zone].parent >= 0 && tree[zone].radius < demands_.at(seed).length()) {
        zone = tree[zone].parent;
      }
      crowd += tree[zone].size;
    }
    const auto room = static_cast<int>(std::int64_t{samples} * instance_.size() / (2 * crowd));
    return std::clamp(std::min(room, count_of(seeds)), 1, tuning::most_streams);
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
    DemandPlace place = stream.seeds.front();
    stream.seeds = stream.seeds.subspan(1);
    const LengthCode current = class_of(place);
    if (!claims_.is_cluster_free(place.owner)) return;
    while (place.index < count_of(demands_.of(place.owner)) && class_of(place) == current)
      ++place.index;
    if (const auto next = next_free(place)) stream.shorter.push_back(*next);
  }

  void plan_next(Stream& stream) {
    for (stream.plan = {}; !stream.seeds.empty(); skip_class(stream)) {
      const auto seed = next_free(stream.seeds.front());
      if (!seed || class_of(*seed) != class_of(stream.seeds.front())) continue;
      const HubSites sites =
          planners_.local().find_sites(*seed, claims_, Random(seed_, seed->owner));
      if (sites.vertices.empty()) continue;
      const bool uses_blobs = uses_blobs_(scale_of(demands_.at(*seed)));
      std::vector<HubPlan> plans(sites.vertices.size());
      tbb::parallel_for(0, count_of(plans), [&](int i) {
        plans[i] =
            planners_.local().plan(*seed, sites.vertices[i], sites.reach, uses_blobs, claims_);
      });
      const bool is_servable = std::ranges::any_of(plans, &HubPlan::serves_seed);
      stream.plan = std::move(*std::ranges::max_element(plans, {}, &HubPlan::score));
      stream.unserved = is_servable ? std::nullopt : seed;
      return;
    }
  }

  void commit(Stream& stream, std::vector<HubPlan>& waiting) {
    HubPlan& plan = stream.plan;
    if (plan.hub == no_vertex) return;
    // If another stream came first, this one plans again.
    if (!std::ranges::all_of(plan.vertices, [&](Vertex v) { return claims_.is_free(v); })) return;
    ++draft_.attempts;
    if (stream.unserved) {
      draft_.too_coarse.emplace_back(stream.unserved->owner, demands_.at(*stream.unserved).partner);
    }
    for (const Vertex vertex : plan.vertices) claims_.claim(vertex, plan.hub);
    draft_.edges.insert(draft_.edges.end(), plan.edges.begin(), plan.edges.end());
    served_.push_back(std::move(plan.served));
    if (!plan.blobs.empty()) waiting.push_back(std::move(plan));
    skip_class(stream);
  }

  const Instance& instance_;
  Demands& demands_;
  Planners& planners_;
  Claims claims_;
  std::uint64_t seed_;
  LengthCode offset_;                    ///< Shifts the classes, differently for each tree.
  std::function<bool(int)> uses_blobs_;  ///< By scale.
  std::map<LengthCode, std::vector<DemandPlace>, std::greater<>> classes_;
  std::vector<std::vector<DemandPlace>> served_;  ///< By hub.
  Draft draft_;
};

class HubMethod : public TreeMethod {
 public:
  HubMethod(const Instance& instance, Demands& demands, std::function<void()> poll)
      : instance_{instance},
        demands_{demands},
        planners_{[&] { return HubPlanner{instance, demands}; }},
        poll_{std::move(poll)} {}

  Draft draft(Random random, bool is_stuck) override {
    waiting_.clear();
    const auto uses_blobs = [&](int scale) { return !is_stuck && !loose_scales_.contains(scale); };
    return HubTree{instance_, demands_, planners_, random, uses_blobs}.grow(poll_, waiting_);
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
