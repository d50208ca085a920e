#include "oracle/forest_index.hpp"

#include "graph/rooted_forest.hpp"

namespace spancover {

ForestIndex::ForestIndex(const Adjacency& spanner, std::span<const Vertex> parents,
                         std::vector<int>& places)
    : depths_(parents.size()), parents_(parents.size(), -1) {
  places = number_in_preorder(parents, order_leaves_first(parents)).places;
  for (Vertex vertex = 0; vertex < count_of(parents); ++vertex) {
    if (parents[vertex] == no_vertex) continue;
    parents_[places[vertex]] = places[parents[vertex]];
    depths_[places[vertex]] = spanner.find(vertex, parents[vertex])->weight;
  }
  // Each sum hands what it lost to rounding on to its children, so errors do not pile up.
  std::vector<double> lost(parents.size());
  for (int place = 0; place < count_of(parents); ++place) {
    const int parent = parents_[place];
    if (parent < 0) continue;
    const double step = depths_[place] + lost[parent];
    depths_[place] = depths_[parent] + step;
    const double taken = depths_[place] - depths_[parent];
    lost[place] = (depths_[parent] - (depths_[place] - taken)) + (step - taken);
  }
  minima_ = BlockMinima<int, block_bits>{parents_};
}

}  // namespace spancover
