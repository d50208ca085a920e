#include "oracle/coarse_index.hpp"

#include <cmath>

namespace spancover {

CoarseIndex::CoarseIndex(Vertex size, int trees)
    : size_{size},
      trees_{trees},
      place_mask_{std::max(1U << code_shift, std::bit_ceil(static_cast<unsigned>(size))) - 1},
      words_(row(size)),
      depths_(row(size)),
      up_to_(row(size)),
      steps_(trees),
      minima_(trees) {}

void CoarseIndex::add(int tree, const PlacedForest& forest) {
  constexpr double coarse_steps = 65000;
  steps_[tree] = std::max(1e-300, std::ranges::max(forest.depths)) / coarse_steps;
  std::vector<Coarse> own(size_);
  std::vector<Coarse> parents(size_);
  for (int place = 0; place < size_; ++place) {
    own[place] = static_cast<Coarse>(forest.depths[place] / steps_[tree]);
    parents[place] = forest.parents[place] < 0 ? 0 : own[forest.parents[place]];
  }
  minima_[tree] = Minima{parents};

  const auto starts_block = [](int place) { return place % (1 << block_bits) == 0; };
  std::vector<Coarse> up_to = parents;
  std::vector<Coarse> after = own;
  for (int place = 1; place < size_; ++place) {
    if (!starts_block(place)) up_to[place] = std::min(up_to[place], up_to[place - 1]);
  }
  for (int place = size_ - 1; place > 0; --place) {
    if (!starts_block(place))
      after[place - 1] = std::min({own[place - 1], after[place], parents[place]});
  }
  for (Vertex vertex = 0; vertex < size_; ++vertex) {
    const int place = forest.places[vertex];
    const auto code_of = [&](Coarse ancestor) {
      return static_cast<std::uint32_t>(
          std::sqrt(static_cast<float>(std::max(0, own[place] - ancestor))));
    };
    words_[row(vertex) + tree] = (code_of(after[place]) << code_shift & ~place_mask_) | place;
    depths_[row(vertex) + tree] = own[place];
    up_to_[row(vertex) + tree] = static_cast<std::uint8_t>(code_of(up_to[place]));
  }
}

std::vector<CoarseIndex::Coarse> CoarseIndex::list_between(Vertex source) const {
  const int blocks = (size_ >> block_bits) + 1;
  std::vector<Coarse> listed(row(blocks));
  for (int tree = 0; tree < trees_; ++tree) {
    const int own = place(tree, source) >> block_bits;
    for (int block = 0; block < blocks; ++block)
      listed[row(block) + tree] = minima_[tree].between(std::min(own, block), std::max(own, block));
  }
  return listed;
}

std::size_t CoarseIndex::bytes() const {
  std::size_t total = words_.size() * (sizeof(std::uint32_t) + sizeof(Coarse) + 1);
  for (const auto& table : minima_) total += table.bytes() + sizeof(double);
  return total;
}

}  // namespace spancover
