#include "proof/audit_region.hpp"

#include <atomic>

#include "core/parallel.hpp"

namespace spancover {

AuditRegion::AuditRegion(const ClusterTree& tree, DemandRuns runs) : table{count_of(tree.leaves)} {
  // For each page, the end of the longest cluster that starts in it.
  std::vector<std::atomic<Vertex>> ends(page_count(count_of(tree.leaves)));
  std::vector<LengthCode> codes(runs.size() + 1);
  side_by_side(count_of(runs), [&](int i) {
    LengthCode code = 0;
    for (const Demand& demand : runs[i]) {
      code = std::max(code, demand.code);
      for (const int cluster : {demand.owner, demand.partner}) {
        const auto [first, end] = tree[cluster].vertices();
        std::atomic<Vertex>& most = ends[first >> page_bits];
        for (Vertex seen = most; seen < end && !most.compare_exchange_weak(seen, end);) {
        }
      }
    }
    codes[i] = code;
  });
  longest = decode_length(std::ranges::max(codes));
  for (int page = 0, end = 0; page < count_of(ends); ++page) {
    end = std::max(end, ends[page].load());
    if (page * page_size < end) table.add(page);
  }
}

}  // namespace spancover
