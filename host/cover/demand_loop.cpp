#include "cover/demand_loop.hpp"

#include <fmt/format.h>

#include "cover/tuning.hpp"

namespace spancover {

DemandLoop::DemandLoop(Instance& instance, const Options& options, const Reporter& report,
                       bool acts_large)
    : instance_{instance},
      options_{options},
      report_{report},
      demands_{instance, options.max_demands, report},
      audit_{std::make_unique<TreeAudit>(instance)},
      gauge_{instance},
      method_{options.method == Method::hierarchy
                  ? make_hierarchy_method(instance, demands_)
                  : make_hub_method(instance, demands_, [this] { poll(); })},
      outlook_{instance, demands_},
      is_hasty_{instance.ruler && options.method == Method::automatic &&
                (acts_large || instance.size() >= tuning::hasty_from)},
      refinements_left_{is_hasty_ || !instance.ruler ? 1 : 2},
      refine_below_{(instance.ruler ? tuning::refine_at : tuning::graph_refine_at) *
                    static_cast<double>(demands_.count())} {}

void DemandLoop::advance() {
  share_done_ = outlook_.share_done();
  poll();
  require_room();
  Proposal proposal = method_->propose(Random{options_.seed, attempts_++}, is_stuck_);
  const std::int64_t before = demands_.count();
  drop_served(proposal);
  const bool is_useful = demands_.count() < before;
  const bool has_split = split_coarse(proposal);
  const bool has_grown = grow_spanner(proposal);
  if (is_stuck_ && !is_useful && !has_split && !has_grown) {
    throw InputError{
        "the spanner has no short path for some pair, so the distances break the "
        "triangle inequality"};
  }
  is_stuck_ = !is_useful;
  const bool are_too_coarse = proposal.are_most_too_coarse;
  if (is_useful) keep(std::move(proposal));
  if (may_refine_) refine_if_due(are_too_coarse);
}

void DemandLoop::stop_refining() {
  may_refine_ = is_hasty_ = false;
  hubs_.clear();
}

void DemandLoop::restart(std::vector<Forest> trees, std::span<const Edge> open_pairs) {
  stop_refining();
  trees_ = std::move(trees);
  demands_.replace(open_pairs);
  is_stuck_ = false;
}

void DemandLoop::require_room() const {
  if (count_of(trees_) < options_.max_trees) return;
  throw ResourceError{fmt::format(
      "{} trees still leave {} groups of pairs unserved: the input is far from doubling, "
      "or the stretch is very low; raise `stretch` or `max_trees`",
      trees_.size(), demands_.count())};
}

void DemandLoop::drop_served(const Proposal& proposal) {
  const bool audits = !is_hasty_ || refinements_left_ == 0;
  if (audits || proposal.needs_audit) audit_->load(proposal.edges.edges(), proposal.hubs);
  method_->close_served(*audit_);
  audits ? audit_all() : demands_.prune();
}

void DemandLoop::audit_all() {
  demands_.prune(
      [&](int owner, std::span<Demand> list) { return audit_->close_served(owner, list); });
}

/// The same tree can come again, where only another choice of hubs could certify a demand.
void DemandLoop::keep(Proposal proposal) {
  if (std::ranges::count(trees_, proposal.edges) > 0) return;
  trees_.push_back(std::move(proposal.edges));
  if (may_refine_) hubs_.push_back(std::move(proposal.hubs));
}

bool DemandLoop::grow_spanner(const Proposal& proposal) {
  const std::size_t before = instance_.added.size();
  if (instance_.may_grow) instance_.add_edges(proposal.pathless);
  return instance_.added.size() > before;
}

bool DemandLoop::split_coarse(const Proposal& proposal) {
  bool any = false;
  for (const auto& [owner, partner] : proposal.too_coarse)
    any |= demands_.split(owner, partner, gauge_);
  if (any) demands_.tidy();
  return any;
}

void DemandLoop::refine_if_due(bool are_too_coarse) {
  if (refinements_left_ > 0 && static_cast<double>(demands_.count()) < refine_below_) {
    --refinements_left_;
    refine(tuning::refinement);
    refine_below_ = tuning::refine_at * static_cast<double>(demands_.count());
  } else if (are_too_coarse) {
    // With few demands, auditing the trees again is all the cost, however fine they are.
    refine(demands_.count() > instance_.size() ? 1 : tuning::refinement);
  }
}

/// The trees so far serve most parts of the demands that they fail as a whole. Finer demands from
/// the start would show that too, at many times the cost.
void DemandLoop::refine(int times) {
  const bool are_single = !demands_.has_more_pairs_than(static_cast<double>(demands_.count()));
  if (are_single || demands_.count() > options_.max_demands >> times) return;
  demands_.refine(times);
  auto next = std::make_unique<TreeAudit>(instance_);
  // The latest trees are nearest in scale to the open demands, and so close the most.
  for (int left = count_of(trees_); left >= 0; --left) {
    poll();
    const auto load_next = [&] {
      if (left > 0) next->load(trees_[left - 1].edges(), hubs_[left - 1]);
    };
    both_at_once(load_next, [&] {
      if (left < count_of(trees_)) audit_all();
    });
    std::swap(audit_, next);
  }
}

}  // namespace spancover
