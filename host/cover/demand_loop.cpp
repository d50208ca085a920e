#include "cover/demand_loop.hpp"

#include <fmt/format.h>

#include "cover/methods.hpp"
#include "cover/outlook.hpp"
#include "cover/tuning.hpp"

namespace spancover {
namespace {

class DemandLoop {
 public:
  DemandLoop(Instance& instance, const Options& options, const Reporter& report, bool acts_large)
      : instance_{instance},
        options_{options},
        report_{report},
        demands_{instance, options.max_demands, report},
        audit_{std::make_unique<TreeAudit>(instance)},
        gauge_{instance},
        method_{options.method == Method::hierarchy
                    ? make_hierarchy_method(instance, demands_)
                    : make_hub_method(instance, demands_, options.effort, [this] { poll(); })},
        outlook_{instance, demands_},
        is_hasty_{instance.ruler &&
                  (acts_large ||
                   (instance.size() >= tuning::hasty_from && options.effort == Effort::normal)) &&
                  options.method == Method::automatic},
        refinements_left_{is_hasty_ || !instance.ruler ? 1 : 2},
        refine_below_{(instance.ruler ? tuning::refine_at : tuning::graph_refine_at) *
                      static_cast<double>(demands_.count())} {}

  std::vector<Proposal> run() && {
    bool is_stuck = false;
    for (std::uint64_t attempt = 0; demands_.count() > 0; ++attempt) {
      share_done_ = outlook_.share_done();
      poll();
      require_room();
      Proposal proposal = method_->propose(Random{options_.seed, attempt}, is_stuck);
      const std::int64_t before = demands_.count();
      drop_served(proposal);
      const bool is_useful = demands_.count() < before;
      const bool has_split = split_coarse(proposal);
      const bool has_grown = grow_spanner(proposal);
      if (is_stuck && !is_useful && !has_split && !has_grown) {
        throw InputError{
            "the spanner has no short path for some pair, so the distances break the "
            "triangle inequality"};
      }
      is_stuck = !is_useful;
      const bool is_mostly_coarse = 2 * count_of(proposal.too_coarse) > proposal.attempts + 16;
      if (is_useful) keep(std::move(proposal));
      if (refinements_left_ > 0 && static_cast<double>(demands_.count()) < refine_below_) {
        --refinements_left_;
        refine(tuning::refinement);
        refine_below_ = tuning::refine_at * static_cast<double>(demands_.count());
      } else if (is_mostly_coarse && demands_.count() > instance_.size()) {
        refine(1);
      } else if (is_mostly_coarse && late_refinements_left_ > 0) {
        // With so few demands, auditing the trees again is all the cost, however fine they are.
        --late_refinements_left_;
        refine(tuning::refinement);
      }
    }
    return std::move(kept_);
  }

 private:
  void poll() const { report_("trees", share_done_, count_of(kept_)); }

  void require_room() const {
    if (count_of(kept_) < options_.max_trees) return;
    throw ResourceError{fmt::format(
        "{} trees still leave {} groups of pairs unserved: the input is far from doubling, "
        "or the stretch is very low; raise `stretch` or `max_trees`",
        kept_.size(), demands_.count())};
  }

  void drop_served(const Proposal& proposal) {
    const bool audits = !is_hasty_ || refinements_left_ == 0;
    if (audits || proposal.needs_audit) audit_->load(proposal.edges.edges(), proposal.hubs);
    method_->close_served(*audit_);
    audits ? audit_all() : demands_.sweep();
  }

  void audit_all() {
    demands_.sweep(
        [&](int owner, std::span<Demand> list) { return audit_->close_served(owner, list); });
  }

  /// The same tree can come again, where only another choice of hubs could certify a demand.
  void keep(Proposal proposal) {
    if (std::ranges::count(kept_, proposal.edges, &Proposal::edges) > 0) return;
    kept_.push_back({std::move(proposal.edges), std::move(proposal.hubs), {}, {}});
  }

  /// Returns whether any edge was added.
  bool grow_spanner(const Proposal& proposal) {
    const std::size_t before = instance_.added.size();
    if (instance_.may_grow) instance_.add_edges(proposal.pathless);
    return instance_.added.size() > before;
  }

  /// Returns whether any demand was split.
  bool split_coarse(const Proposal& proposal) {
    bool any = false;
    for (const auto& [owner, partner] : proposal.too_coarse)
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
        if (i < count_of(kept_)) next->load(kept_[i].edges.edges(), kept_[i].hubs);
      };
      both_at_once(load_next, [&] {
        if (i > 0) audit_all();
      });
      std::swap(audit_, next);
    }
  }

  Instance& instance_;
  const Options& options_;
  const Reporter& report_;
  Demands demands_;
  std::unique_ptr<TreeAudit> audit_;
  Gauge gauge_;
  std::unique_ptr<TreeMethod> method_;
  Outlook outlook_;
  double share_done_ = 0;
  bool is_hasty_;
  int refinements_left_;
  int late_refinements_left_ = tuning::late_refinements;
  double refine_below_;
  std::vector<Proposal> kept_;
};

}  // namespace

std::vector<Forest> cover_demands(Instance& instance, const Options& options,
                                  const Reporter& report, bool acts_large) {
  report("demands", 0);
  std::vector<Forest> trees;
  for (Proposal& proposal : DemandLoop{instance, options, report, acts_large}.run()) {
    trees.push_back(std::move(proposal.edges));
  }
  if (trees.empty()) trees.emplace_back().add(instance.lightest_forest);
  return trees;
}

}  // namespace spancover
