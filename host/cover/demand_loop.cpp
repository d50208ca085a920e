#include "cover/demand_loop.hpp"

#include <fmt/format.h>
#include <tbb/parallel_invoke.h>

#include <cmath>

#include "cover/methods.hpp"
#include "cover/tuning.hpp"

namespace spancover {
namespace {

class DemandLoop {
 public:
  DemandLoop(const Instance& instance, const Options& options, const Reporter& report)
      : instance_{instance},
        options_{options},
        report_{report},
        demands_{instance, options.max_demands, report},
        audit_{std::make_unique<TreeAudit>(instance)},
        gauge_{instance},
        method_{options.method == Method::hierarchy
                    ? make_hierarchy_method(instance, demands_)
                    : make_hub_method(instance, demands_, [this] { poll(); })},
        first_count_{static_cast<double>(demands_.count())},
        is_hasty_{instance.ruler && instance.size() >= tuning::hasty_from &&
                  options.method == Method::automatic},
        refinements_left_{is_hasty_ || !instance.ruler ? 1 : 2},
        refine_below_{(instance.ruler ? tuning::refine_at : tuning::graph_refine_at) *
                      first_count_} {}

  std::vector<Draft> run() && {
    bool is_stuck = false;
    for (std::uint64_t attempt = 0; demands_.count() > 0; ++attempt) {
      poll();
      require_room();
      Draft draft = method_->draft(Random{options_.seed, attempt}, is_stuck);
      const std::int64_t before = demands_.count();
      drop_served(draft);
      const bool is_useful = demands_.count() < before;
      if (!split_coarse(draft) && is_stuck && !is_useful) {
        throw InputError{
            "the spanner has no short path for some pair, so the distances break the "
            "triangle inequality"};
      }
      is_stuck = !is_useful;
      const bool is_mostly_coarse = 2 * count_of(draft.too_coarse) > draft.attempts + 16;
      if (is_useful) kept_.push_back(std::move(draft));
      if (refinements_left_ > 0 && static_cast<double>(demands_.count()) < refine_below_) {
        --refinements_left_;
        refine(tuning::refinement);
        refine_below_ = tuning::refine_at * static_cast<double>(demands_.count());
      } else if (is_mostly_coarse) {
        refine(1);
      }
    }
    return std::move(kept_);
  }

 private:
  void poll() const {
    report_("trees",
            1 - std::log1p(static_cast<double>(demands_.count())) / std::log1p(first_count_));
  }

  void require_room() const {
    if (count_of(kept_) < options_.max_trees) return;
    throw ResourceError{fmt::format(
        "{} trees still leave {} groups of pairs unserved: the input is far from doubling, "
        "or the stretch is very low; raise --stretch or --max-trees",
        kept_.size(), demands_.count())};
  }

  void drop_served(const Draft& draft) {
    const bool audits = !is_hasty_ || refinements_left_ == 0;
    if (audits || draft.needs_audit) audit_->load(draft.edges, draft.hubs);
    method_->close_served(*audit_);
    audits ? audit_all() : demands_.sweep();
  }

  void audit_all() {
    demands_.sweep(
        [&](int owner, std::span<Demand> list) { return audit_->close_served(owner, list); });
  }

  /// Returns whether any demand was split.
  bool split_coarse(const Draft& draft) {
    bool any = false;
    for (const auto& [owner, partner] : draft.too_coarse)
      any |= demands_.split(owner, partner, gauge_);
    if (any) demands_.tidy();
    return any;
  }

  /// The trees so far serve most parts of the demands that they fail as a whole. Finer demands from
  /// the start would show that too, at many times the cost.
  void refine(int times) {
    if (demands_.count() > options_.max_demands >> times) return;
    demands_.refine(times);
    auto next = std::make_unique<TreeAudit>(instance_);
    for (int i = 0; i <= count_of(kept_); ++i) {
      poll();
      const auto load_next = [&] {
        if (i < count_of(kept_)) next->load(kept_[i].edges, kept_[i].hubs);
      };
      tbb::parallel_invoke(load_next, [&] {
        if (i > 0) audit_all();
      });
      std::swap(audit_, next);
    }
  }

  const Instance& instance_;
  const Options& options_;
  const Reporter& report_;
  Demands demands_;
  std::unique_ptr<TreeAudit> audit_;
  Gauge gauge_;
  std::unique_ptr<TreeMethod> method_;
  double first_count_;
  bool is_hasty_;
  int refinements_left_;
  double refine_below_;
  std::vector<Draft> kept_;
};

}  // namespace

std::vector<Forest> cover_demands(const Instance& instance, const Options& options,
                                  const Reporter& report) {
  report("demands", 0);
  std::vector<Forest> trees;
  for (Draft& draft : DemandLoop{instance, options, report}.run()) {
    trees.push_back(std::move(draft.edges));
  }
  if (trees.empty()) trees.push_back(instance.lightest_forest);
  return trees;
}

}  // namespace spancover
