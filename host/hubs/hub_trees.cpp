#include "hubs/hub_trees.hpp"

#include "hubs/scale_loop.hpp"
#include "hubs/tuning.hpp"

namespace spancover {

void add_hub_trees(GrowingCover& cover, const HubSettings& settings, const Options& options,
                   const Reporter& report) {
  int trees = count_of(cover.trees());
  const auto poll = [&] { report("trees", 1, trees); };
  // What loose blobs leave unserved is planned again, with smaller blobs, until there are none.
  for (double detour = tuning::blob_detour; !cover.open().empty(); detour *= detour) {
    const auto plant = [&](Ledger& ledger) {
      ScaleLoop{cover.instance(), ledger, settings, detour, options, report, trees}.run();
      trees += ledger.forest_count();
    };
    cover.grow(plant, poll);
    cover.audit(poll);
  }
}

}  // namespace spancover
