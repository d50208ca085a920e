// Where a method of making trees gives up.
#pragma once

#include <fmt/format.h>

#include <spancover/error.hpp>
#include <spancover/options.hpp>

namespace spancover {

inline void require_tree_count(int trees, const Options& options) {
  if (trees <= options.max_trees) return;
  throw ResourceError{
      fmt::format("{} trees still leave pairs unserved: the input is far from doubling, or the "
                  "stretch is very low; raise `stretch` or `max_trees`",
                  options.max_trees)};
}

/// For a single pair that even a shortest path of a finished spanner does not serve.
[[noreturn]] inline void refuse_as_no_metric() {
  throw InputError{
      "the spanner has no short path for some pair, so the distances break the triangle "
      "inequality"};
}

}  // namespace spancover
