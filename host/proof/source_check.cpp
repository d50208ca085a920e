#include "proof/source_check.hpp"

#include <bit>
#include <spancover/detail/vectorised.hpp>

#include "core/promote.hpp"

namespace spancover {
namespace {

constexpr int lanes = SourcesInTree::lanes;
constexpr std::int32_t no_limit = WholeLengths::longest;

}  // namespace

void SourceCheck::centre_on(Vertex centre) {
  bundle_.centre_on(centre);
  order_ = numbers_below(count_of(trees_));
}

std::vector<SourceCheck::Miss> SourceCheck::run(std::span<const Range> sources, std::int32_t near,
                                                std::vector<int>& chunks) {
  sources_ = sources;
  bundle_.start(sources);
  firsts_.fill(std::numeric_limits<Vertex>::max());
  std::ranges::transform(sources, firsts_.begin(), &Range::first);
  views_.clear();
  for (const WholeTree& tree : trees_) views_.emplace_back(tree, sources);
  std::vector<Miss> misses;
  detail::vectorised([&] {
    for (const int chunk : std::exchange(chunks, {}))
      load_limits(chunks_[chunk], near) ? check_chunk(chunk, misses) : chunks.push_back(chunk);
  });
  return misses;
}

bool SourceCheck::is_served(Vertex u, Vertex v, std::int32_t limit) {
  return find_and_promote(order_, [&](int tree) { return trees_[tree].distance(u, v) <= limit; });
}

/// Fails if any is below `near`.
inline bool SourceCheck::load_limits(Range targets, std::int32_t near) {
  for (Vertex target = targets.first; target < targets.end; ++target) {
    const Row& distances = bundle_[target];
    Row& limits = limits_[target - targets.first];
    std::int32_t is_near = 0;
#pragma GCC unroll 1
    for (int lane = 0; lane < lanes; ++lane) {
      const std::int32_t distance = distances[lane];
      limits[lane] = firsts_[lane] < target ? distance : no_limit;
      is_near |= limits[lane] < near ? 1 : 0;
    }
    if (is_near != 0) return false;
  }
  return true;
}

inline void SourceCheck::check_chunk(int chunk, std::vector<Miss>& misses) {
  const Range targets = chunks_[chunk];
  for (left_ = ~std::uint32_t{0} >> (chunk_size - targets.size()); left_ != 0;) {
    const int i = std::countr_zero(left_);
    if (strike_target(chunk, i)) continue;
    left_ &= left_ - 1;
    for (int lane = 0; lane < lanes; ++lane) {
      if (limits_[i][lane] < no_limit)
        misses.push_back({sources_[lane], targets.first + i, limits_[i][lane]});
    }
  }
}

/// Returns whether all sources are served. Far away, a tree that serves one target mostly serves
/// its whole chunk, which then takes no further search for ancestors.
inline bool SourceCheck::strike_target(int chunk, int own) {
  const Vertex first = chunks_[chunk].first;
  for (auto number = order_.begin(); number != order_.end(); ++number) {
    const WholeTree& tree = trees_[*number];
    const SourcesInTree& view = views_[*number];
    const SourcesInTree::Meeting meeting = view.meet(first + own);
    if (strike(own, view.offsets(meeting, tree.depth(first + own)), tree.depth(first + own))) {
      const Row offsets = view.offsets(meeting, tree.top_of_chunk(chunk));
      for (std::uint32_t rest = left_; rest != 0; rest &= rest - 1)
        strike(std::countr_zero(rest), offsets, tree.depth(first + std::countr_zero(rest)));
      std::rotate(order_.begin(), number, number + 1);
    }
    if ((left_ >> own & 1U) == 0) return true;
  }
  return false;
}

/// Marks the limits that a tree keeps. Returns whether there were any.
inline bool SourceCheck::strike(int target, const Row& offsets, std::int32_t depth) {
  Row& limits = limits_[target];
  std::int32_t kept = 0;
  std::int32_t open = 0;
#pragma GCC unroll 1
  for (int lane = 0; lane < lanes; ++lane) {
    const std::int32_t after = offsets[lane] + depth > limits[lane] ? limits[lane] : no_limit;
    kept |= after ^ limits[lane];
    open |= after ^ no_limit;
    limits[lane] = after;
  }
  left_ &= ~(std::uint32_t{open == 0} << target);
  return kept != 0;
}

}  // namespace spancover
