#include "cover/recipes.hpp"

#include "core/memory.hpp"
#include "cover/hierarchy_method.hpp"
#include "hubs/hub_trees.hpp"

namespace spancover {

Options for_spanner(Options options, double share) {
  // A looser spanner would be almost a tree itself, and leave the hubs no choice of paths.
  options.stretch = 1 + share * std::min(options.stretch - 1, 2.0);
  return options;
}

void CoverSteps::add_hubs(GrowingCover& cover) const {
  add_hub_trees(cover, hubs_, options_, report_);
  release_free_memory();
}

std::vector<Forest> CoverSteps::candidates(std::unique_ptr<const Criterion> estimate) const {
  GrowingCover cover{instance_, std::move(estimate)};
  add_hubs(cover);
  const std::span<const Forest> trees = cover.trees();
  return {trees.begin(), trees.end() - swaps_.count_spare(count_of(trees), cover.spare_demands())};
}

CompleteCover CoverSteps::by_hubs() const {
  CompleteCover complete = with_hubs(CertifiedCover{instance_});
  if (!swaps_.pays(complete.size())) return complete;
  const PartialCover partial =
      complete.without_last(swaps_.count_spare(complete.size(), complete.spare_demands()));
  return with_fewer_trees(partial, std::move(complete));
}

CompleteCover CoverSteps::completed(const PartialCover& partial) const {
  CompleteCover complete = with_hubs(CertifiedCover{partial});
  if (!swaps_.pays(complete.size())) return complete;
  return with_fewer_trees(partial, std::move(complete));
}

CompleteCover CoverSteps::by_hierarchy() const {
  return hierarchy_trees(instance_, options_, report_);
}

CompleteCover CoverSteps::with_hubs(CertifiedCover&& cover) const {
  add_hubs(cover);
  return std::move(cover).finish();
}

CompleteCover CoverSteps::with_fewer_trees(const PartialCover& partial,
                                           CompleteCover complete) const {
  CompleteCover fewer = with_hubs(CertifiedCover{swaps_.swapped(partial, complete)});
  return std::move(fewer.size() < complete.size() ? fewer : complete);
}

}  // namespace spancover
