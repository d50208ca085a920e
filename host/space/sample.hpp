#pragma once

#include "core/task.hpp"
#include "space/ruler.hpp"

namespace spancover {

/// `count` of a ruler's points, which are all finite, each the farthest from those before it. The
/// lowest wins a tie.
std::vector<Vertex> sample_farthest(const Ruler& ruler, Vertex count, Vertex start,
                                    const Reporter& report);

}  // namespace spancover
