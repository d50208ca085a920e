#pragma once

#include <spancover/tree_cover.hpp>

namespace spancover {

/// For tests: build_tree_cover(), on the paths that only the largest inputs take.
TreeCover build_cover_as_if_large(const Input& input, const Options& options);

}  // namespace spancover
