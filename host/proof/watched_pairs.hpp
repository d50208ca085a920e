#pragma once

#include "proof/editable_tree.hpp"

namespace spancover {

/// Two trees that serve a pair, as far as there are any.
struct Servers {
  static constexpr int none = -1;

  int first = none;
  int second = none;

  friend bool operator==(const Servers&, const Servers&) = default;
};

/// Two vertices, and the longest path that keeps the stretch between them.
struct LimitedPair {
  Vertex u;
  Vertex v;
  double limit;
};

inline bool serves(const EditableTree& tree, const LimitedPair& pair) {
  return tree.distance_at_most(pair.u, pair.v) <= pair.limit;
}

/// The pairs that swaps keep an eye on: all that are open, and those that a swap has nearly
/// opened. Each has a weight, which rises whenever no swap can be found for it.
class WatchedPairs {
 public:
  /// A pair as one of its ends sees it.
  struct Entry {
    Vertex other;
    Servers servers;
    int pair;
    int weight;
    double limit;

    [[nodiscard]] bool is_open() const { return servers.first == Servers::none; }
    [[nodiscard]] bool depends_on(int tree) const {
      return servers.first == tree && servers.second == Servers::none;
    }
  };

  WatchedPairs(Vertex size, const std::vector<EditableTree>& trees) : trees_{trees}, lists_(size) {}

  [[nodiscard]] std::span<const Entry> at(Vertex vertex) const { return lists_[vertex]; }
  [[nodiscard]] const Entry* find(Vertex u, Vertex v) const;
  [[nodiscard]] int size() const { return count_of(places_); }
  [[nodiscard]] std::span<const LimitedPair> open() const { return open_; }

  /// Does nothing if the pair is watched already.
  void watch(const LimitedPair& pair);
  void raise_weight(const LimitedPair& pair);

  /// Brings the pairs of a vertex up to date after it has moved in a tree, or that has gone.
  void update(Vertex vertex, int tree);

 private:
  Entry& entry(Vertex u, Vertex v) { return *std::ranges::find(lists_[u], v, &Entry::other); }
  [[nodiscard]] Servers find_servers(const LimitedPair& pair) const;
  void list_if_open(const LimitedPair& pair, const Entry& entry);

  const std::vector<EditableTree>& trees_;
  std::vector<std::vector<Entry>> lists_;
  std::vector<LimitedPair> open_;
  std::vector<int> places_;  ///< Of each pair among the open ones, or -1.
};

}  // namespace spancover
