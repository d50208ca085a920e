#include "proof/ledger.hpp"

#include "core/memory.hpp"
#include "core/parallel.hpp"
#include "proof/spanning.hpp"

namespace spancover {

Ledger::Ledger(const Instance& instance, const Criterion& criterion, std::vector<Demand> demands)
    : instance_{instance},
      criterion_{criterion},
      frontier_{instance, criterion.separation(), std::move(demands)},
      spare_{instance.clusters} {}

const OpenDemands& Ledger::begin_scale(std::int64_t limit, const Poll& poll) {
  scale_ = frontier_.next_scale(scale_);
  const auto filter = [&](Frontier::Batch batch) { audit(batch, poll); };
  return open_.emplace(instance_.clusters, frontier_.release(scale_, limit, filter, poll));
}

void Ledger::audit(Frontier::Batch batch, const Poll& poll) {
  std::vector<std::span<const Demand>> lists;
  lists.reserve(batch.size());
  for (const std::vector<Demand>* demands : batch) lists.emplace_back(*demands);
  const auto servers = find_servers(instance_, criterion_, arcs_, lists, poll);
  side_by_side(count_of(batch), [&](int list) {
    std::vector<Demand>& demands = *batch[list];
    std::size_t kept = 0;
    std::int64_t closed = 0;
    for (std::size_t i = 0; i < demands.size(); ++i) {
      if (servers[list][i] < 0) {
        demands[kept++] = demands[i];
      } else {
        spare_.record(servers[list][i], demands[i]);
        closed += count_pairs(instance_.clusters, demands[i]);
      }
    }
    demands.resize(kept);
    closed_pairs_ += closed;
  });
}

void Ledger::grow_to(int forests) {
  const int before = forest_count();
  forests_.resize(forests);
  arcs_.resize(forests);
  side_by_side(forests - before, [&](int i) { arcs_[before + i] = ParentArcs{instance_.spanner}; });
  for (HubForest& forest : forests_) forest.edges.make_room_for(count_of(instance_.edges()));
  spare_.make_room_for(forests);
}

void Ledger::plant(const HubTree& hub, int forest) {
  const HubDepths depths{instance_, hub};
  add_paths(hub, forest);
  add_provisos(hub, forest);
  in_runs(count_of(hub.services), 2048, [&](int first, int end) {
    std::int64_t closed = 0;
    for (const auto& [number, ends] : std::span{hub.services}.subspan(first, end - first)) {
      const Demand& demand = (*open_)[number];
      if (!depths.serves(criterion_, demand, ends)) continue;
      spare_.record(forest, demand);
      if (open_->close(number)) closed += count_pairs(instance_.clusters, demand);
    }
    closed_pairs_ += closed;
  });
}

void Ledger::add_paths(const HubTree& hub, int forest) {
  arcs_[forest].set_root(hub.site());
  const auto others = std::span{hub.preorder}.subspan(1);
  in_runs(count_of(others), 8192, [&](int first, int end) {
    for (const int i : others.subspan(first, end - first)) {
      const auto [vertex, parent, edge] = hub.nodes[i];
      if (edge == HubTree::through_blob) continue;
      forests_[forest].edges.add_atomically(edge);
      arcs_[forest].set_parent_edge(vertex, edge);
    }
  });
}

void Ledger::add_provisos(const HubTree& hub, int forest) {
  for (const Blob& blob : hub.blobs) {
    const auto meets = [&](int cluster) {
      return blob.members.meets(instance_.clusters[cluster].vertices());
    };
    Proviso proviso{hub.site(), blob, {}};
    for (const HubTree::Service& service : hub.services) {
      const Demand& demand = (*open_)[service.demand];
      if (meets(demand.owner) || meets(demand.partner))
        proviso.demands.push_back({demand.owner, demand.partner, demand.code});
    }
    const std::scoped_lock lock{provisos_mutex_};
    if (!proviso.demands.empty()) forests_[forest].provisos.push_back(std::move(proviso));
  }
}

void Ledger::set_aside(int demand) {
  if (open_->close(demand)) set_aside_.emplace_back((*open_)[demand]).splits_due = 1;
}

void Ledger::end_scale(int splits) {
  std::vector<Demand> left = open_->list_open(set_aside_.size());
  open_.reset();
  std::ranges::stable_sort(set_aside_, {}, &Demand::owner);
  const auto middle = left.insert(left.end(), set_aside_.begin(), set_aside_.end());
  std::ranges::inplace_merge(left, middle, {}, &Demand::owner);
  set_aside_.clear();
  frontier_.put_off(std::move(left), splits);
}

Ledger::Outcome Ledger::finish(const Poll& poll) && {
  arcs_.clear();
  std::vector<Forest> trees(forests_.size());
  std::vector<std::vector<Demand>> loose(forests_.size());
  side_by_side(forest_count(), [&](int i) {
    poll();
    make_spanning(instance_, trees[i] = std::move(forests_[i].edges));
    for (const auto& [site, blob, demands] : forests_[i].provisos) {
      if (!keeps_within(instance_, trees[i], site, blob.members, blob.limit))
        loose[i].insert(loose[i].end(), demands.begin(), demands.end());
    }
    sort_by_clusters(loose[i]);  // The order of the provisos depends on the threads.
  });
  return {std::move(trees), closed_pairs_, joined(std::move(loose)), std::move(spare_).lists()};
}

}  // namespace spancover
