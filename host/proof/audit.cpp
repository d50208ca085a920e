#include "proof/audit.hpp"

#include <map>
#include <spancover/detail/prefetch.hpp>
#include <spancover/detail/vectorised.hpp>

#include "core/parallel.hpp"
#include "graph/rooted_forest.hpp"
#include "proof/path_bounds.hpp"

namespace spancover {
namespace {

/// One task tries at most this many demands.
constexpr int trials_at_once = 512;

/// The middles of the demands that are still open. A forest that serves a demand has a short path
/// for those, and most forests fail on that alone.
class Trials {
 public:
  Trials() = default;
  Trials(const Instance& instance, const AuditRegion& region, std::span<const Demand> demands)
      : tree_{&instance.clusters},
        demands_{demands},
        numbers_{numbers_below(count_of(demands))},
        us_(demands.size() + batch),
        vs_(demands.size() + batch),
        limits_(demands.size() + batch, -1) {
    const double per_unit = 1 / MeasuredForest::unit_for(region);
    for (int i = 0; i < count_of(demands); ++i) {
      us_[i] = region.slots[instance.clusters[demands[i].owner].middle];
      vs_[i] = region.slots[instance.clusters[demands[i].partner].middle];
      limits_[i] = static_cast<float>(std::min<double>(
          instance.stretch * (per_unit * demands[i].length()), std::numeric_limits<float>::max()));
    }
  }

  [[nodiscard]] bool is_empty() const { return numbers_.empty(); }

  /// Calls `take(number, forest)` for each demand that one of the forests serves, with the last
  /// that does, and forgets it.
  template <class F>
  void take_served(const Criterion& criterion, std::span<const MeasuredForest> forests,
                   const PathBounds& bounds, const F& take) {
    std::array<Hope, trials_at_once + batch> hopes;
    std::array<Hope*, trials_at_once> short_ones;
    std::array<int, trials_at_once> served;
    int served_count = 0;
    // In each turn, each demand tries the last forest for which it still has hope.
    for (std::span<Hope> left = list_hopes(bounds, hopes); !left.empty(); left = go_on(left)) {
      int count = 0;
      for (Hope& hope : left) {
        const int i = hope.trial;
        short_ones[count] = &hope;
        detail::prefetch(&demands_[numbers_[i]]);
        count += forests[hope.last()].distance(us_[i], vs_[i]) <= limits_[i] ? 1 : 0;
      }
      for (const Hope* hope : std::span{short_ones}.first(count)) {
        const Demand& demand = demands_[numbers_[hope->trial]];
        for (const int cluster : {demand.owner, demand.partner}) tree_->prefetch(cluster);
      }
      for (Hope* hope : std::span{short_ones}.first(count)) {
        const int number = numbers_[hope->trial];
        if (!forests[hope->last()].serves(*tree_, demands_[number], criterion)) continue;
        take(number, hope->last());
        hope->forests = 0;
        served[served_count++] = hope->trial;
      }
    }
    forget(std::span{served}.first(served_count));
  }

 private:
  static constexpr int batch = PathBounds::batch;

  struct Hope {
    int trial;
    PathBounds::Lanes forests;

    [[nodiscard]] int last() const { return static_cast<int>(std::bit_width(forests)) - 1; }
  };

  std::span<Hope> list_hopes(const PathBounds& bounds, std::span<Hope> room) const {
    int count = 0;
    for (int first = 0; first < count_of(numbers_); first += batch) {
      const auto passed = bounds.may_be_within(std::span{us_}.subspan(first).first<batch>(),
                                               std::span{vs_}.subspan(first).first<batch>(),
                                               std::span{limits_}.subspan(first).first<batch>());
      for (int i = 0; i < batch; ++i) {
        room[count] = {first + i, passed[i]};
        count += passed[i] != 0 ? 1 : 0;
      }
    }
    return room.first(count);
  }

  /// Takes the last forest from each, and returns those that have another.
  static std::span<Hope> go_on(std::span<Hope> hopes) {
    int count = 0;
    for (Hope hope : hopes) {
      hope.forests -= std::bit_floor(hope.forests);
      hopes[count] = hope;
      count += hope.forests != 0 ? 1 : 0;
    }
    return hopes.first(count);
  }

  void forget(std::span<const int> trials) {
    for (const int i : trials) numbers_[i] = -1;
    for (const int i : trials) {
      // The last trials fill the gaps, unless they are gaps themselves.
      while (i < count_of(numbers_) && numbers_[i] < 0) {
        const std::size_t last = numbers_.size() - 1;
        us_[i] = us_[last];
        vs_[i] = vs_[last];
        limits_[i] = limits_[last];
        limits_[last] = -1;
        numbers_[i] = numbers_[last];
        numbers_.pop_back();
      }
    }
  }

  const ClusterTree* tree_ = nullptr;
  std::span<const Demand> demands_;
  std::vector<int> numbers_;
  std::vector<int> us_;
  std::vector<int> vs_;
  std::vector<float> limits_;  ///< In the forests' unit. Negative after the last trial.
};

ParentArcs parent_arcs_of(const Instance& instance, const Forest& tree) {
  const RootedForest rooted =
      root_forest(instance.size(), instance.edges(), tree.edges(), instance.root);
  ParentArcs arcs{instance.spanner};
  for_each_item(instance.size(), [&](Vertex vertex) {
    const int edge = rooted.parent_edges[vertex];
    edge < 0 ? arcs.set_root(vertex) : arcs.set_parent_edge(vertex, edge);
  });
  return arcs;
}

}  // namespace

std::vector<std::vector<int>> find_servers(const Instance& instance, const Criterion& criterion,
                                           std::span<const ParentArcs> forests, DemandRuns lists,
                                           const Poll& poll) {
  std::vector<std::vector<int>> servers(lists.size());
  side_by_side(count_of(lists), [&](int i) { servers[i].assign(lists[i].size(), -1); });
  std::vector<std::span<const Demand>> runs;
  std::vector<int*> answers;
  for (int i = 0; i < count_of(lists); ++i) {
    for (int first = 0; first < count_of(lists[i]); first += trials_at_once) {
      runs.push_back(lists[i].subspan(first, std::min(trials_at_once, count_of(lists[i]) - first)));
      answers.push_back(&servers[i][first]);
    }
  }
  if (forests.empty() || runs.empty()) return servers;

  const AuditRegion region{instance.clusters, runs};
  std::vector<Trials> trials(runs.size());
  side_by_side(count_of(runs), [&](int i) { trials[i] = {instance, region, runs[i]}; });
  constexpr int lanes = PathBounds::lanes;
  // These take no more memory than one group of whole forests.
  const int groups_at_once = (instance.size() + 1) / region.slot_count();
  const int at_once = lanes * std::min(count_of(forests), groups_at_once);
  // The latest forests are nearest in scale to the demands, and so serve the most.
  for (int end = count_of(forests); end > 0; end -= at_once) {
    if (std::ranges::all_of(trials, &Trials::is_empty)) break;
    poll();
    const int first = std::max(0, end - at_once);
    const std::vector<MeasuredForest> measured =
        MeasuredForest::measure(forests.subspan(first, end - first), region, instance.stretch);
    const auto group = [&](int i) {
      return std::span{measured}.subspan(i * lanes, std::min(lanes, end - first - i * lanes));
    };
    std::vector<PathBounds> bounds((end - first + lanes - 1) / lanes);
    side_by_side(count_of(bounds), [&](int i) { bounds[i] = {group(i), region.slot_count()}; });
    side_by_side(count_of(runs), [&](int run) {
      for (int i = count_of(bounds) - 1; i >= 0; --i) {
        const auto take = [&](int demand, int lane) {
          answers[run][demand] = first + i * lanes + lane;
        };
        detail::vectorised([&] { trials[run].take_served(criterion, group(i), bounds[i], take); });
      }
    });
  }
  return servers;
}

std::int64_t drop_served(const Instance& instance, const Criterion& criterion, const Forest& tree,
                         std::vector<Demand>& demands) {
  // Depths that suit long demands are too coarse for much shorter ones.
  constexpr LengthCode band_width = 8 * codes_per_doubling;
  std::map<LengthCode, std::vector<Demand>> bands;
  for (const Demand& demand : std::exchange(demands, {}))
    bands[demand.code / band_width].push_back(demand);
  const ParentArcs arcs = parent_arcs_of(instance, tree);
  std::int64_t served = 0;
  for (const auto& [band, members] : bands) {
    const std::span<const Demand> list{members};
    const auto servers = find_servers(instance, criterion, {&arcs, 1}, {&list, 1}, [] {});
    for (int i = 0; i < count_of(members); ++i) {
      if (servers[0][i] < 0) demands.push_back(members[i]);
      if (servers[0][i] >= 0) served += count_pairs(instance.clusters, members[i]);
    }
  }
  return served;
}

bool keeps_within(const Instance& instance, const Forest& tree, Vertex source, const Runs& wanted,
                  double limit) {
  struct Step {
    Vertex vertex;
    int edge;  ///< By which it was reached.
    double distance;
  };
  Vertex missing = wanted.size();
  for (std::vector<Step> stack{{source, -1, 0}}; !stack.empty() && missing > 0;) {
    const Step step = stack.back();
    stack.pop_back();
    missing -= wanted.holds(step.vertex) ? 1 : 0;
    for (const Arc& arc : instance.spanner[step.vertex]) {
      const double distance = add_rounding_up(step.distance, arc.weight);
      if (arc.edge != step.edge && tree.has(arc.edge) && distance <= limit)
        stack.push_back({arc.head, arc.edge, distance});
    }
  }
  return missing == 0;
}

}  // namespace spancover
