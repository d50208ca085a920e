#include "proof/audit_region.hpp"

#include <atomic>

#include "core/parallel.hpp"

namespace spancover {

AuditRegion::AuditRegion(const ClusterTree& tree, DemandRuns runs) {
  constexpr int word_bits = 64;
  std::vector<std::atomic<std::uint64_t>> wanted(tree.size() / word_bits + 1);
  std::vector<LengthCode> codes(runs.size() + 1);
  side_by_side(count_of(runs), [&](int i) {
    LengthCode code = 0;
    for (const Demand& demand : runs[i]) {
      code = std::max(code, demand.code);
      for (const int cluster : {demand.owner, demand.partner}) {
        std::atomic<std::uint64_t>& word = wanted[cluster / word_bits];
        const std::uint64_t bit = std::uint64_t{1} << (cluster % word_bits);
        if ((word & bit) == 0) word |= bit;
      }
    }
    codes[i] = code;
  });
  longest = decode_length(std::ranges::max(codes));

  // In preorder, a cluster either lies in the last one that was taken, or comes after it.
  for (int i = 0; i < count_of(wanted); ++i) {
    for (std::uint64_t word = wanted[i]; word != 0; word &= word - 1) {
      const auto [first, end] = tree[i * word_bits + std::countr_zero(word)].vertices();
      for (Vertex vertex = std::max(first, vertices.back() + 1); vertex < end; ++vertex)
        vertices.push_back(vertex);
    }
  }
  slots.resize(tree.leaves.size(), outside);
  for_each_item(slot_count() - 1, [&](int i) { slots[vertices[i + 1]] = i + 1; });
}

}  // namespace spancover
