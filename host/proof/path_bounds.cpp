#include "proof/path_bounds.hpp"

#include "core/parallel.hpp"

namespace spancover {

PathBounds::PathBounds(std::span<const MeasuredForest> forests, int slot_count)
    : pieces_((slot_count + piece_size - 1) / piece_size), used_{(1U << forests.size()) - 1} {
  assert(!forests.empty() && count_of(forests) <= lanes);
  const auto in_lane = [&](int lane) -> const MeasuredForest& {
    return forests[std::min(lane, count_of(forests) - 1)];
  };
  for (int lane = 0; lane < lanes; ++lane) {
    minima_[lane] = &in_lane(lane).ancestors().minima();
    block_counts_[lane] = minima_[lane]->block_count();
  }
  in_runs(slot_count, piece_size, [&](int first, int end) {
    std::vector<Row>& rows = pieces_[first / piece_size];
    rows.resize(end - first);
    for (int lane = 0; lane < lanes; ++lane) {
      const MeasuredForest& forest = in_lane(lane);
      for (int slot = first; slot < end; ++slot) {
        rows[slot - first].blocks[lane] = forest.place(slot) >> AncestorDepths<float>::block_bits;
        rows[slot - first].depths[lane] = forest.depth(slot);
      }
    }
  });
}

}  // namespace spancover
