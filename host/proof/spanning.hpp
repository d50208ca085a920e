#pragma once

#include "proof/forest.hpp"
#include "proof/instance.hpp"

namespace spancover {

/// Adds the lightest edges that make a forest span. All paths that it had stay as they are, since
/// in a forest each is the only one. Throws if the edges hold a cycle.
void make_spanning(const Instance& instance, Forest& forest);

}  // namespace spancover
