#include "proof/open_demands.hpp"

#include "core/parallel.hpp"

namespace spancover {

OpenDemands::OpenDemands(const ClusterTree& tree, std::vector<Demand> demands)
    : demands_{std::move(demands)},
      starts_(tree.leaves.size() + 1),
      words_(demands_.size() / word_bits + 1, ~std::uint64_t{0}) {
  // In preorder, the clusters that start at a vertex come just after the leaf of the one before.
  in_runs(count_of(tree.leaves), 4096, [&](Vertex first, Vertex end) {
    auto next = std::ranges::upper_bound(demands_, tree.leaves[first], {}, &Demand::owner);
    for (Vertex vertex = first; vertex < end; ++vertex) {
      while (next != demands_.end() && next->owner <= tree.leaves[vertex]) ++next;
      starts_[vertex + 1] = static_cast<int>(next - demands_.begin());
    }
  });
}

std::vector<Demand> OpenDemands::list_open(std::size_t more) const {
  const Range all{0, count_of(demands_)};
  std::vector<Demand> list;
  list.reserve(count_open(all) + more);
  for_each_open(all, [&](int number) { list.push_back(demands_[number]); });
  return list;
}

}  // namespace spancover
