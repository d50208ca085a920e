#pragma once

#include "cover/claims.hpp"
#include "demands/demands.hpp"

namespace spancover {

/// Orders the sites for a hub, best first, by the open demands whose straight ways pass near them.
/// That takes no flood, so many sites cost less than one plan. Only for clusters with boxes.
void rank_sites(const Instance& instance, const Demands& demands, const Claims& claims,
                DemandPlace lead, double reach, std::vector<Vertex>& sites);

}  // namespace spancover
