// The stages of a cover: trees for demands, then trees for the single pairs that are left, then
// swaps for the last few of those.
#include "cover/stages.hpp"

#include <cmath>

#include "core/memory.hpp"
#include "cover/demand_loop.hpp"
#include "cover/tuning.hpp"
#include "demands/pair_check.hpp"
#include "repair/repair.hpp"

namespace spancover {
namespace {

/// Builds trees for rough demands, and leaves as demands just the pairs that those do not serve.
void check_all_pairs(const Instance& instance, DemandLoop& loop, const Reporter& report) {
  loop.stop_refining();
  loop.advance_to(tuning::rough_until * static_cast<double>(loop.demands().count()));
  for (PairCheck check{instance};; loop.advance_to(0)) {
    const auto show = [&](double share) { report("pairs", share, count_of(loop.trees())); };
    loop.restart(loop.trees(), check.run(loop.trees(), show));
    if (check.is_complete()) return;
  }
}

/// Ends with every pair served.
void finish_by_swaps(const Instance& instance, DemandLoop& loop, Repair& repair) {
  const auto advance_to = [&](double pairs) {
    loop.advance_to(pairs);
    while (repair.size() < count_of(loop.trees())) repair.add_tree(loop.trees()[repair.size()]);
  };
  loop.restart(loop.trees(), repair.single_pairs(loop.demands()));
  advance_to(tuning::swaps_below * std::sqrt(instance.size()));
  repair.watch(loop.demands());
  repair.close_pairs(0, std::int64_t{tuning::swap_steps} * instance.size());
  loop.restart(repair.trees(), repair.open_pairs());
  advance_to(0);
}

/// Drops trees from a finished cover. Hubs serve the few pairs that swaps cannot.
void shed_trees(const Instance& instance, DemandLoop& loop, Repair& repair,
                const Reporter& report) {
  const double size = instance.size();
  const double steps =
      std::min(tuning::diligent_steps * size,
               std::max(tuning::ample_steps, tuning::diligent_root_steps * std::sqrt(size)));
  const std::vector<Forest> whole = loop.trees();
  repair.shed_trees(static_cast<std::int64_t>(steps), [&repair, &report, steps] {
    report("swaps", static_cast<double>(repair.steps()) / steps, repair.size());
  });
  loop.restart(repair.trees(), repair.open_pairs());
  while (loop.demands().count() > 0 && loop.trees().size() < whole.size()) loop.advance();
  if (loop.trees().size() >= whole.size()) loop.restart(whole, {});
}

void repair_trees(const Instance& instance, const Options& options, DemandLoop& loop,
                  const Reporter& report) {
  loop.stop_refining();
  release_free_memory();
  Repair repair{instance, loop.trees(), Random{options.seed}, [&] { loop.poll(); }};
  finish_by_swaps(instance, loop, repair);
  if (options.effort == Effort::high) shed_trees(instance, loop, repair, report);
}

bool can_swap(const Instance& instance, const Options& options) {
  if (options.method != Method::automatic || instance.size() <= 1) return false;
  const int largest_core = std::min(tuning::largest_repaired_core, instance.size() / 2);
  return options.effort == Effort::high || (instance.size() <= tuning::largest_repaired &&
                                            instance.input_graph.core_size() <= largest_core);
}

}  // namespace

std::vector<Forest> choose_trees(Instance& instance, const Options& options, const Reporter& report,
                                 bool acts_large) {
  report("demands", 0);
  instance.is_rough =
      options.method == Method::automatic && !acts_large && PairCheck::pays(instance);
  DemandLoop loop{instance, options, report, acts_large};
  if (instance.is_rough) check_all_pairs(instance, loop, report);
  if (can_swap(instance, options)) {
    const double few = tuning::single_pairs_below * instance.size();
    while (loop.demands().has_more_pairs_than(loop.trees().empty() ? 0 : few)) loop.advance();
    const bool fits = loop.trees().size() * instance.size() <= tuning::most_repaired_vertices;
    if (fits || options.effort == Effort::high) repair_trees(instance, options, loop, report);
  }
  loop.advance_to(0);
  std::vector<Forest> trees = loop.trees();
  if (trees.empty()) trees.emplace_back().add(instance.lightest_forest);
  return trees;
}

}  // namespace spancover
