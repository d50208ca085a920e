#include "proof/audit.hpp"

#include <atomic>
#include <map>
#include <spancover/detail/vectorised.hpp>

#include "core/parallel.hpp"
#include "graph/rooted_forest.hpp"

namespace spancover {
namespace {

/// The middles of the demands that are still open. A forest that serves a demand has a short path
/// for those, and most forests fail on that alone.
class Trials {
 public:
  Trials(const Instance& instance, std::span<const Demand> demands, double unit)
      : tree_{instance.clusters},
        demands_{demands},
        numbers_{numbers_below(count_of(demands))},
        us_(demands.size() + batch),
        vs_(demands.size() + batch),
        limits_(demands.size() + batch, -1),
        hopeful_(demands.size()) {
    const double stretch_per_unit = instance.stretch / unit;
    for (int i = 0; i < count_of(demands); ++i) {
      us_[i] = tree_[demands[i].owner].middle;
      vs_[i] = tree_[demands[i].partner].middle;
      limits_[i] = static_cast<float>(std::min<double>(stretch_per_unit * demands[i].length(),
                                                       std::numeric_limits<float>::max()));
    }
  }

  [[nodiscard]] bool is_empty() const { return numbers_.empty(); }

  /// Calls `take(number)` for each demand that the forest serves, and forgets it.
  template <class F>
  void take_served(const Criterion& criterion, const MeasuredForest& forest, const F& take) {
    int count = 0;
    for (const int i : std::span{hopeful_}.first(list_hopeful(forest))) {
      hopeful_[count] = i;
      count += forest.distance(us_[i], vs_[i]) <= limits_[i] ? 1 : 0;
    }
    while (count > 0) {
      const int i = hopeful_[--count];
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
  int list_hopeful(const MeasuredForest& forest) {
    int count = 0;
    for (int first = 0; first < count_of(numbers_); first += batch) {
      std::uint64_t passed = forest.may_be_within(std::span{us_}.subspan(first).first<batch>(),
                                                  std::span{vs_}.subspan(first).first<batch>(),
                                                  std::span{limits_}.subspan(first).first<batch>());
      for (; passed != 0; passed &= passed - 1)
        hopeful_[count++] = first + std::countr_zero(passed);
    }
    return count;
  }

  const ClusterTree& tree_;
  std::span<const Demand> demands_;
  std::vector<int> numbers_;
  std::vector<Vertex> us_;
  std::vector<Vertex> vs_;
  std::vector<float> limits_;  ///< In the forests' unit. Negative after the last trial.
  std::vector<int> hopeful_;
};

/// A tree without its edges above `longest`. They are of no use to shorter demands, and would make
/// the depths so large that those are lost in the rounding.
MeasuredForest measure_below(const Instance& instance, const Forest& tree, double longest) {
  std::vector<int> edges = tree.edges();
  std::erase_if(edges, [&](int edge) { return instance.edges()[edge].weight > longest; });
  const RootedForest rooted = root_forest(instance.size(), instance.edges(), edges, instance.root);
  MeasuredForest measured{instance.size(), unit_for(longest)};
  for (const Vertex vertex : number_in_preorder(rooted.parents, rooted.leaves_first).vertices()) {
    if (const Vertex parent = rooted.parents[vertex]; parent == no_vertex) {
      measured.add_root(vertex);
    } else {
      measured.add_child(vertex, parent, instance.edges()[rooted.parent_edges[vertex]].weight);
    }
  }
  measured.index();
  return measured;
}

}  // namespace

std::vector<int> find_servers(const Instance& instance, const Criterion& criterion,
                              std::span<const MeasuredForest> forests,
                              std::span<const Demand> demands) {
  std::vector<int> servers(demands.size(), -1);
  if (forests.empty()) return servers;
  Trials trials{instance, demands, forests[0].unit()};
  // The latest forests are nearest in scale to the demands, and so serve the most.
  for (int forest = count_of(forests) - 1; forest >= 0 && !trials.is_empty(); --forest) {
    assert(forests[forest].unit() == forests[0].unit());
    detail::vectorised([&] {
      trials.take_served(criterion, forests[forest], [&](int demand) { servers[demand] = forest; });
    });
  }
  return servers;
}

std::int64_t drop_served(const Instance& instance, const Criterion& criterion, const Forest& tree,
                         std::vector<Demand>& demands) {
  constexpr LengthCode band_width = 8 * codes_per_doubling;
  constexpr int run_length = 4096;
  std::map<LengthCode, std::vector<Demand>> bands;
  for (const Demand& demand : std::exchange(demands, {}))
    bands[demand.code / band_width].push_back(demand);
  std::vector<std::vector<Demand>> runs;
  std::atomic<std::int64_t> served{0};
  for (const auto& [band, members] : bands) {
    const double longest = instance.stretch * decode_length((band + 1) * band_width);
    const MeasuredForest measured = measure_below(instance, tree, longest);
    const std::size_t before = runs.size();
    runs.resize(before + members.size() / run_length + 1);
    in_runs(count_of(members), run_length, [&, all = std::span{members}](int first, int end) {
      const auto run = all.subspan(first, end - first);
      const std::vector<int> servers = find_servers(instance, criterion, {&measured, 1}, run);
      std::int64_t pairs = 0;
      for (int i = 0; i < count_of(run); ++i) {
        if (servers[i] < 0) runs[before + first / run_length].push_back(run[i]);
        if (servers[i] >= 0) pairs += count_pairs(instance.clusters, run[i]);
      }
      served += pairs;
    });
  }
  demands = joined(std::move(runs));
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
