#pragma once

#include "proof/whole_tree.hpp"

namespace spancover {

/// One thread's scratch for checking a bundle of sources against chunks of targets. A source is a
/// range of vertices. Each answers for its pairs with later vertices, and all of them count as only
/// as far from a target as the nearest is.
class SourceCheck {
 public:
  static constexpr int chunk_size = 32;  ///< At most.

  /// A source and a target that no one tree serves.
  struct Miss {
    Range source;
    Vertex target;
    std::int32_t limit;  ///< The longest whole path that would.
  };

  SourceCheck(const Elimination& graph, WholeLengths lengths, std::span<const WholeTree> trees,
              std::span<const Range> chunks)
      : bundle_{graph, lengths}, trees_{trees}, chunks_{chunks} {}

  /// For the sources to come, which lie around it.
  void centre_on(Vertex centre);

  /// Checks the listed chunks, but leaves in the list those that have a limit below `near`.
  std::vector<Miss> run(std::span<const Range> sources, std::int32_t near,
                        std::vector<int>& chunks);

  /// Whether any tree has a path within the limit.
  bool is_served(Vertex u, Vertex v, std::int32_t limit);

 private:
  using Row = SourcesInTree::Row;

  bool load_limits(Range targets, std::int32_t near);
  void check_chunk(int chunk, std::vector<Miss>& misses);
  bool strike_target(int chunk, int own);
  bool strike(int target, const Row& offsets, std::int32_t depth);

  Bundle<WholeLengths> bundle_;
  std::span<const WholeTree> trees_;
  std::span<const Range> chunks_;
  std::span<const Range> sources_;
  Row firsts_{};  ///< Of each source; in spare lanes, after all vertices.
  std::vector<SourcesInTree> views_;
  std::vector<int> order_;  ///< Of the trees: those that served the last targets come first.
  std::uint32_t left_ = 0;  ///< A bit for each target of the chunk in hand that is not done.
  std::array<Row, chunk_size> limits_{};  ///< By target and source; `longest` once it is kept.
};

}  // namespace spancover
