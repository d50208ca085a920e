#include "cover/tree_audit.hpp"

#include <tbb/parallel_invoke.h>

#include "graph/rooted_forest.hpp"

namespace spancover {

TreeAudit::TreeAudit(const Instance& instance)
    : instance_{instance},
      certificate_{instance},
      root_{finest_vertex(instance.edges())},
      block_count_{(instance.size() >> block_bits) + 1},
      depths_(instance.size()),
      parent_depths_(static_cast<std::size_t>(block_count_) << block_bits, infinity),
      block_minima_(static_cast<std::size_t>(block_count_) *
                        (std::bit_width(static_cast<unsigned>(block_count_)) + 1),
                    infinity),
      summaries_(instance.clusters.size()) {
  constexpr Vertex piece_size = 512;
  const ClusterTree& tree = instance.clusters;
  for (int cluster = 0; cluster < tree.size();) {
    const bool is_piece = tree[cluster].size <= piece_size;
    (is_piece ? pieces_ : top_).push_back(cluster);
    cluster += is_piece ? 2 * tree[cluster].size - 1 : 1;
  }
}

void TreeAudit::load(std::span<const int> edges, std::vector<Vertex> hubs) {
  const RootedForest forest = root_forest(instance_.size(), instance_.edges(), edges, root_);
  hubs_ = std::move(hubs);
  tbb::parallel_invoke(
      [&] { places_ = number_in_preorder(forest.parents, forest.leaves_first).places; },
      [&] {
        for (int i = instance_.size() - 1; i >= 0; --i) {
          const Vertex vertex = forest.leaves_first[i];
          const Vertex parent = forest.parents[vertex];
          const bool is_root = parent == no_vertex;
          depths_[vertex] =
              is_root ? 0
                      : add_rounding_up(depths_[parent],
                                        instance_.edges()[forest.parent_edges[vertex]].weight);
          if (hubs_[vertex] == no_vertex) hubs_[vertex] = is_root ? vertex : hubs_[parent];
        }
      });
  tbb::parallel_for(0, instance_.size(), [&](Vertex vertex) {
    const Vertex parent = forest.parents[vertex];
    // A range that holds a root spans two trees, and then no bound may hold.
    parent_depths_[places_[vertex]] = parent == no_vertex ? -infinity : depths_[parent];
  });
  index_blocks();

  const ClusterTree& tree = instance_.clusters;
  tbb::parallel_for(0, count_of(pieces_), [&](int i) {
    const int piece = pieces_[i];
    for (int cluster = piece + 2 * tree[piece].size - 2; cluster >= piece; --cluster)
      summarise(cluster);
  });
  std::for_each(top_.rbegin(), top_.rend(), [&](int cluster) { summarise(cluster); });
}

void TreeAudit::index_blocks() {
  double* row = &block_minima_[block_count_];
  tbb::parallel_for(0, block_count_, [&](int block) {
    const auto first = parent_depths_.begin() + (block << block_bits);
    row[block] = *std::min_element(first, first + (1 << block_bits));
  });
  for (int width = 1; 2 * width <= block_count_; width *= 2, row += block_count_) {
    for (int block = 0; block + 2 * width <= block_count_; ++block) {
      row[block_count_ + block] = std::min(row[block], row[block + width]);
    }
  }
}

void TreeAudit::summarise(int cluster) {
  const ClusterTree& tree = instance_.clusters;
  Summary& own = summaries_[cluster];
  if (tree.is_leaf(cluster)) {
    const Vertex vertex = tree[cluster].first;
    const int place = places_[vertex];
    const int start = place >> block_bits << block_bits;
    own = {{depths_[vertex], {}}, place, place, infinity, infinity};
    for (int i = start; i < start + (1 << block_bits); ++i) {
      own.after_first = std::min(own.after_first, i > place ? parent_depths_[i] : infinity);
      own.up_to_last = std::min(own.up_to_last, i > place ? infinity : parent_depths_[i]);
    }
    return;
  }
  const Summary& left = summaries_[ClusterTree::left(cluster)];
  const Summary& right = summaries_[tree.right(cluster)];
  const Summary& low = left.first < right.first ? left : right;
  const Summary& high = left.last > right.last ? left : right;
  own = {certificate_.merge(cluster, left.bound, right.bound, hubs_[tree[cluster].centre]),
         low.first, high.last, low.after_first, high.up_to_last};
}

double TreeAudit::farthest(Vertex vertex, int cluster) const {
  const ClusterTree& tree = instance_.clusters;
  const Summary& from = summaries_[tree.leaves[vertex]];
  double most = 0;
  for (Vertex other = tree[cluster].first; other < tree[cluster].first + tree[cluster].size;
       ++other) {
    if (other == vertex) continue;
    const Summary& to = summaries_[tree.leaves[other]];
    most = std::max(most, Certificate::route(from.bound, to.bound, shared_depth(from, to)));
  }
  return most;
}

}  // namespace spancover
