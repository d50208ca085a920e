#include "oracle/forest_index.hpp"

#include <cmath>

#include "graph/rooted_forest.hpp"

namespace spancover {
namespace {

std::vector<int> place_largest_last(std::span<const Vertex> parents) {
  const std::vector<Vertex> leaves_first = order_leaves_first(parents);
  std::vector<int> sizes(parents.size(), 1);
  std::vector<Vertex> largest(parents.size(), no_vertex);
  for (const Vertex vertex : leaves_first) {
    const Vertex parent = parents[vertex];
    if (parent == no_vertex) continue;
    sizes[parent] += sizes[vertex];
    if (largest[parent] == no_vertex || sizes[vertex] > sizes[largest[parent]])
      largest[parent] = vertex;
  }
  std::vector<int> places(parents.size());
  std::vector<int> next_free(parents.size());
  int next_root = 0;
  for (int i = count_of(parents) - 1; i >= 0; --i) {
    const Vertex vertex = leaves_first[i];
    const Vertex parent = parents[vertex];
    if (parent != no_vertex && largest[parent] == vertex) {
      places[vertex] = places[parent] + sizes[parent] - sizes[vertex];
    } else {
      int& next = parent == no_vertex ? next_root : next_free[parent];
      places[vertex] = next;
      next += sizes[vertex];
    }
    next_free[vertex] = places[vertex] + 1;
  }
  return places;
}

}  // namespace

PlacedForest::PlacedForest(const Adjacency& spanner, std::span<const Vertex> parent_vertices)
    : places{place_largest_last(parent_vertices)},
      parents(places.size(), -1),
      depths(places.size()) {
  for (Vertex vertex = 0; vertex < count_of(places); ++vertex) {
    if (parent_vertices[vertex] == no_vertex) continue;
    parents[places[vertex]] = places[parent_vertices[vertex]];
    depths[places[vertex]] = spanner.find(vertex, parent_vertices[vertex])->weight;
  }
  // Each sum hands what it lost to rounding on to its children, so errors do not pile up.
  std::vector<double> lost(places.size());
  for (int place = 0; place < count_of(places); ++place) {
    const int parent = parents[place];
    if (parent < 0) continue;
    const double step = depths[place] + lost[parent];
    depths[place] = depths[parent] + step;
    const double taken = depths[place] - depths[parent];
    lost[place] = (depths[parent] - (depths[place] - taken)) + (step - taken);
  }
}

ForestIndex::ForestIndex(const PlacedForest& forest)
    : codes_(forest.depths.size() * code_bytes + sizeof(std::uint64_t)),
      gaps_(forest.depths.size()),
      minima_{forest.parents} {
  const int size = count_of(forest.depths);
  for (int first = 0; first < size; first += 1 << block_bits)
    add_block(forest, first, std::min(1 << block_bits, size - first));
}

void ForestIndex::add_block(const PlacedForest& forest, int first, int count) {
  // Codes resolve a distance of a few hundred edges of this share of the block's span.
  constexpr double fine_share = 2e-5;
  const auto depths = std::span{forest.depths}.subspan(first, count);
  const auto [low, high] = std::ranges::minmax(depths);
  // A power of two, so that whole weights give exact distances.
  int exponent = 0;
  std::frexp(std::max(high - low, 1e-290) * margin::up, &exponent);
  const double quantum = std::ldexp(1.0, exponent - 8 * code_bytes);
  Block& block = blocks_.emplace_back(Block{low, quantum, count_of(far_), -1});
  int fine_edges = 0;
  for (int place = first; place < first + count; ++place) {
    const std::int64_t code = std::llrint((forest.depths[place] - low) / quantum);
    std::memcpy(&codes_[std::size_t{code_bytes} * place], &code, code_bytes);
    const int parent = forest.parents[place];
    gaps_[place] = static_cast<std::uint8_t>(std::min(wide_gap, place - parent));
    if (gaps_[place] == wide_gap) far_.push_back({place, parent});
    const double edge = parent < 0 ? 0 : forest.depths[place] - forest.depths[parent];
    fine_edges += edge > 0 && edge < fine_share * (high - low) ? 1 : 0;
  }
  if (8 * fine_edges <= count) return;
  block.quantum = 0;
  block.first_whole = count_of(whole_);
  whole_.insert(whole_.end(), depths.begin(), depths.end());
}

}  // namespace spancover
