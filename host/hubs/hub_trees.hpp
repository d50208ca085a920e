#pragma once

#include "core/task.hpp"
#include "hubs/settings.hpp"
#include "proof/growing_cover.hpp"

namespace spancover {

/// Adds trees of hubs until no demand is open.
void add_hub_trees(GrowingCover& cover, const HubSettings& settings, const Options& options,
                   const Reporter& report);

}  // namespace spancover
