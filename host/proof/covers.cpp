#include "proof/covers.hpp"

#include "core/parallel.hpp"
#include "graph/rooted_forest.hpp"
#include "proof/audit.hpp"
#include "proof/certificate.hpp"
#include "proof/require.hpp"
#include "proof/spanning.hpp"

namespace spancover {
namespace {

/// In a graph each source takes a search. So a pair is measured from the end that has more pairs,
/// together with those.
void measure_pairs(const Instance& instance, std::span<Pair> pairs) {
  std::vector<int> counts(instance.size());
  for (const Pair& pair : pairs) {
    ++counts[pair.u];
    ++counts[pair.v];
  }
  const auto source_of = [&](int i) {
    return counts[pairs[i].v] > counts[pairs[i].u] ? pairs[i].v : pairs[i].u;
  };
  std::vector<int> order = numbers_below(count_of(pairs));
  std::ranges::stable_sort(order, {}, source_of);
  const std::unique_ptr<InputDistances> distances = instance.new_distances();
  for (const int i : order)
    pairs[i].distance = (*distances)(source_of(i), pairs[i].u ^ pairs[i].v ^ source_of(i));
}

}  // namespace

PartialCover CompleteCover::without_last(int count) const {
  require_for_proof(count <= count_of(spare_), "only spare trees are left out");
  const ClusterTree& tree = instance_->clusters;
  std::vector<Pair> pairs;
  for (const std::vector<Demand>& demands : std::span{spare_}.last(count)) {
    for (const Demand& demand : demands) {
      for (Vertex u = tree[demand.owner].first; tree[demand.owner].holds(u); ++u) {
        for (Vertex v = tree[demand.partner].first; tree[demand.partner].holds(v); ++v)
          pairs.push_back({u, v, 0});
      }
    }
  }
  measure_pairs(*instance_, pairs);
  return {*instance_, {trees_.begin(), trees_.end() - count}, std::move(pairs)};
}

TreeRows CompleteCover::rows(const Graph& spanner) && {
  return {instance_->contracted, spanner, std::move(trees_)};
}

CertifiedCover::CertifiedCover(const Instance& instance)
    : GrowingCover{instance, std::make_unique<Certificate>(instance)} {}

CertifiedCover::CertifiedCover(PartialCover partial)
    : GrowingCover{partial.instance(), std::make_unique<Certificate>(partial.instance()),
                   std::move(partial.trees_),
                   single_demands(partial.instance().clusters, partial.open_)} {}

std::vector<Demand> CertifiedCover::released(std::vector<Demand> waiting,
                                             std::vector<Demand> put_off, int splits,
                                             std::int64_t limit, const Poll& poll) const {
  for (auto* list : {&waiting, &put_off}) std::ranges::stable_sort(*list, {}, &Demand::owner);
  Frontier frontier{instance_, criterion().separation(), std::move(waiting)};
  frontier.put_off(std::move(put_off), splits);
  return frontier.release(0, limit, [](Frontier::Batch /*batch*/) {}, poll);
}

void CertifiedCover::unfold(std::int64_t limit, const Poll& poll) {
  open_ = released(std::move(open_), {}, 0, limit, poll);
}

void CertifiedCover::split(int splits, std::int64_t limit, const Poll& poll) {
  open_ = released({}, std::move(open_), splits, limit, poll);
}

CertifiedCover::Offered CertifiedCover::offer(Forest tree, int target, std::int64_t limit) {
  make_spanning(instance_, tree);
  const ClusterTree& clusters = instance_.clusters;
  const Demand aim = open_[target];
  open_.erase(open_.begin() + target);
  Offered offered{false, false};
  if (!is_single(clusters, aim)) {
    std::ranges::copy(released({}, {aim}, 1, limit, [] {}), std::back_inserter(open_));
  } else if (keeps_within(instance_, tree, clusters[aim.owner].first,
                          Runs{clusters[aim.partner].vertices()},
                          certified_stretch(instance_) * aim.length())) {
    --unclosed_pairs_;
    offered.is_kept = true;
  } else {
    open_.push_back(aim);
    offered.fails_single_target = true;
  }
  offered.is_kept |= close_served(tree);
  if (offered.is_kept && std::ranges::count(trees_, tree) == 0) trees_.push_back(std::move(tree));
  return offered;
}

CompleteCover CertifiedCover::finish() && {
  require_for_proof(unclosed_pairs_ == 0, "all pairs are closed");
  std::vector<std::vector<Demand>> spare = spare_demands();
  if (trees_.empty()) make_spanning(instance_, trees_.emplace_back());
  return {instance_, std::move(trees_), std::move(spare)};
}

std::optional<std::vector<Vertex>> parents_if_own_cover(const Spanner& spanner, double stretch) {
  const bool has_promise = spanner.edges.empty() || spanner.stretch <= stretch;
  if (!has_promise || count_of(spanner.edges) + component_count(spanner) != spanner.vertex_count)
    return std::nullopt;
  return root_forest(spanner.vertex_count, spanner.edges, numbers_below(count_of(spanner.edges)),
                     finest_vertex(spanner.edges))
      .parents;
}

}  // namespace spancover
