#include "proof/audit.hpp"

#include <map>
#include <optional>
#include <spancover/detail/prefetch.hpp>
#include <spancover/detail/vectorised.hpp>

#include "core/parallel.hpp"
#include "graph/rooted_forest.hpp"
#include "proof/measured_forest.hpp"
#include "proof/tuning.hpp"

namespace spancover {
namespace {

/// One task tries at most this many demands.
constexpr int trials_at_once = 512;

/// The middles of the demands that are still open. A forest that serves a demand has a short path
/// for those, and most forests fail on that alone.
class Trials {
 public:
  Trials(const Instance& instance, const AuditRegion& region, std::span<const Demand> demands)
      : tree_{instance.clusters},
        demands_{demands},
        numbers_{numbers_below(count_of(demands))},
        us_(demands.size() + batch),
        vs_(demands.size() + batch),
        limits_(demands.size() + batch, -1) {
    const double per_unit = 1 / MeasuredForest::unit_for(region);
    for (int i = 0; i < count_of(demands); ++i) {
      us_[i] = region.table.slot(tree_[demands[i].owner].middle);
      vs_[i] = region.table.slot(tree_[demands[i].partner].middle);
      limits_[i] = static_cast<float>(std::min<double>(
          instance.stretch * (per_unit * demands[i].length()), std::numeric_limits<float>::max()));
    }
  }

  [[nodiscard]] bool is_empty() const { return numbers_.empty(); }

  /// Calls `take(number)` for each demand that the forest serves, and forgets it.
  template <class F>
  void take_served(const Criterion& criterion, const MeasuredForest& forest, const F& take) {
    std::array<int, trials_at_once> hopeful;
    int count = 0;
    for (const int i : std::span{hopeful}.first(list_hopeful(forest, hopeful))) {
      hopeful[count] = i;
      detail::prefetch(&demands_[numbers_[i]]);
      count += forest.distance(us_[i], vs_[i]) <= limits_[i] ? 1 : 0;
    }
    for (const int i : std::span{hopeful}.first(count)) {
      for (const int cluster : {demands_[numbers_[i]].owner, demands_[numbers_[i]].partner})
        detail::prefetch(&tree_[cluster]);
    }
    while (count > 0) {
      const int i = hopeful[--count];
      if (!forest.serves(tree_, demands_[numbers_[i]], criterion)) continue;
      take(numbers_[i]);
      const std::size_t last = numbers_.size() - 1;
      us_[i] = us_[last];
      vs_[i] = vs_[last];
      limits_[i] = limits_[last];
      limits_[last] = -1;
      numbers_[i] = numbers_[last];
      numbers_.pop_back();
    }
  }

 private:
  static constexpr int batch = MeasuredForest::batch;

  /// Returns how many there are.
  int list_hopeful(const MeasuredForest& forest, std::span<int> hopeful) const {
    int count = 0;
    for (int first = 0; first < count_of(numbers_); first += batch) {
      std::uint64_t passed = forest.may_be_within(std::span{us_}.subspan(first).first<batch>(),
                                                  std::span{vs_}.subspan(first).first<batch>(),
                                                  std::span{limits_}.subspan(first).first<batch>());
      for (; passed != 0; passed &= passed - 1) hopeful[count++] = first + std::countr_zero(passed);
    }
    return count;
  }

  const ClusterTree& tree_;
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
  std::vector<std::optional<Trials>> trials(runs.size());
  side_by_side(count_of(runs), [&](int i) { trials[i].emplace(instance, region, runs[i]); });
  const int at_once = static_cast<int>(
      tuning::measured_forests * (instance.size() + 2.0 * page_size) / region.table.slot_count());
  // The latest forests are nearest in scale to the demands, and so serve the most.
  for (int end = count_of(forests); end > 0; end -= at_once) {
    poll();
    const int first = std::max(0, end - at_once);
    const std::vector<MeasuredForest> measured =
        MeasuredForest::measure(forests.subspan(first, end - first), region, instance.stretch);
    side_by_side(count_of(runs), [&](int run) {
      for (int forest = end - 1; forest >= first && !trials[run]->is_empty(); --forest) {
        const auto take = [&](int demand) { answers[run][demand] = forest; };
        detail::vectorised(
            [&] { trials[run]->take_served(criterion, measured[forest - first], take); });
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
