#pragma once

#include <spancover/tree_cover.hpp>

namespace spancover {

struct VerifyOptions {
  /// Larger inputs are sampled: all pairs of some sources, and every vertex's near neighbours.
  Vertex every_pair_up_to = 6000;
  std::int64_t sampled_pairs = 20'000'000;
  std::uint64_t seed = 0;
  int threads = 0;
  ProgressCallback progress{};
  WarningCallback warn{};
};

struct Verdict {
  bool holds = true;
  bool tried_every_pair = true;  ///< If not, `holds` is evidence and no proof.
  std::int64_t pairs = 0;
  double worst_stretch = 1;  ///< Infinite if a pair has no path.
  Vertex worst_u = no_vertex;
  Vertex worst_v = no_vertex;
  /// Over all pairs, or in a sample over those of its random sources. Infinite if one has no path.
  double mean_stretch = 1;
};

/// Measures the stretch by plain searches, with weights taken from the input, not from the result.
/// Rounding of up to 1e-9 is allowed. Throws InputError for an edge that the input cannot have.
Verdict verify(const Input& input, const Graph& spanner, double stretch,
               const VerifyOptions& options = {});

/// The same for a cover. Also throws InputError if a stored weight is not the input's.
Verdict verify(const TreeCover& cover, const VerifyOptions& options = {});

}  // namespace spancover
