#include "proof/audit_region.hpp"

#include "core/bit_set.hpp"
#include "core/parallel.hpp"

namespace spancover {

AuditRegion::AuditRegion(const ClusterTree& tree, DemandRuns runs) {
  BitSet wanted;
  wanted.make_room_for(tree.size());
  std::vector<LengthCode> codes(runs.size() + 1);
  side_by_side(count_of(runs), [&](int i) {
    LengthCode code = 0;
    for (const Demand& demand : runs[i]) {
      code = std::max(code, demand.code);
      wanted.add_atomically(demand.owner);
      wanted.add_atomically(demand.partner);
    }
    codes[i] = code;
  });
  longest = decode_length(std::ranges::max(codes));

  // In preorder, a cluster either lies in the last one that was taken, or comes after it.
  wanted.for_each([&](int cluster) {
    const auto [first, end] = tree[cluster].vertices();
    for (Vertex vertex = std::max(first, vertices.back() + 1); vertex < end; ++vertex)
      vertices.push_back(vertex);
  });
  slots.resize(tree.leaves.size(), outside);
  for_each_item(slot_count() - 1, [&](int i) { slots[vertices[i + 1]] = i + 1; });
}

}  // namespace spancover
