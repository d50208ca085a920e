#pragma once

#include <optional>
#include <utility>

#include "hubs/claims.hpp"

namespace spancover {

/// A hub's vertices, as a bit each, in the words that have any.
struct Footprint {
  struct Word {
    int number;
    std::uint64_t vertices;
  };

  Footprint() = default;
  explicit Footprint(const Hub& hub);

  std::vector<Word> words;
  int size = 0;
};

/// Gives forests to hubs that are to be planted at once, so that two in one forest share no vertex.
/// This is the only step of packing that runs on one thread, and it reads only footprints.
class Bookings {
 public:
  explicit Bookings(Vertex vertex_count);

  /// The first forest with room in which no earlier booking is in the way. None if one only grazes
  /// the hub: that may still fit there, and should ask again once the other is planted.
  std::optional<int> book(const Footprint& footprint, const ForestSet& roomy);

  void clear();

 private:
  struct Entry {
    Footprint::Word word;
    int forest;
    int next;  ///< The entry before it in its word, or -1.
  };

  std::vector<int> latest_;  ///< The last entry of each word, or -1.
  std::vector<Entry> entries_;
  std::vector<int> overlaps_;  ///< By forest.
};

}  // namespace spancover
