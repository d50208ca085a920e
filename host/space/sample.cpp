// Each point knows its gap to the sample, and each ball of a tree its widest gap. A new point of
// the sample looks only into the balls in which it could narrow one.
#include "space/sample.hpp"

#include <spancover/detail/margins.hpp>

#include "core/numbers.hpp"
#include "core/parallel.hpp"

namespace spancover {
namespace {

class GapTree {
 public:
  explicit GapTree(const Ruler& ruler)
      : ruler_{ruler}, items_(ruler.size()), balls_(4 * items_.size() / leaf_size + 2) {
    for (Vertex vertex = 0; vertex < ruler.size(); ++vertex) items_[vertex] = {infinity, vertex};
    split(1, items_);
    // From here on a leaf's points lie together in memory.
    std::vector<Vertex> order(items_.size());
    std::ranges::transform(items_, order.begin(), &Item::vertex);
    places_.resize(order.size());
    for (int place = 0; place < count_of(order); ++place) places_[order[place]] = place;
    ruler_ = ruler_.subset(order);
  }

  [[nodiscard]] Vertex farthest() const { return balls_[1].widest.vertex; }
  void add(Vertex chosen) { narrow(1, items_, places_[chosen]); }

 private:
  static constexpr std::size_t leaf_size = 64;

  struct Item {
    double gap;  ///< Negative once it is chosen.
    Vertex vertex;

    friend bool operator<(const Item& a, const Item& b) {
      return a.gap != b.gap ? a.gap < b.gap : a.vertex > b.vertex;
    }
  };
  struct Bounds {
    Vertex centre = 0;
    double radius = 0;
    Item widest{infinity, 0};
  };

  /// By which of two distant points is nearer, which works in any metric.
  void split(std::size_t node, std::span<Item> items) {
    const auto best_of_sample = [&](const auto& rank) {
      Item best{-infinity, 0};
      for (std::size_t i = 0; i < items.size(); i += 1 + items.size() / 16)
        best = std::max(best, {rank(items[i].vertex), items[i].vertex});
      return best.vertex;
    };
    const Vertex a = best_of_sample([&](Vertex own) { return ruler_(items[0].vertex, own); });
    const Vertex b = best_of_sample([&](Vertex own) { return ruler_(a, own); });
    Bounds& ball = balls_[node];
    ball.centre =
        best_of_sample([&](Vertex own) { return -std::max(ruler_(a, own), ruler_(b, own)); });
    const bool is_leaf = items.size() <= leaf_size;
    for (Item& item : items) {
      ball.radius = std::max(ball.radius, ruler_(ball.centre, item.vertex));
      item.gap = is_leaf ? infinity : ruler_(a, item.vertex) - ruler_(b, item.vertex);
    }
    if (is_leaf) return;
    const std::size_t half = items.size() / 2;
    std::ranges::nth_element(items, items.begin() + static_cast<std::ptrdiff_t>(half), std::less{});
    both_at_once([&] { split(2 * node, items.first(half)); },
                 [&] { split(2 * node + 1, items.subspan(half)); });
  }

  /// `chosen` is a place among the items.
  void narrow(std::size_t node, std::span<Item> items, int chosen) {
    Bounds& ball = balls_[node];
    if (ruler_(chosen, places_[ball.centre]) * margin::down - ball.radius * margin::up >
        ball.widest.gap)
      return;
    if (items.size() <= leaf_size) {
      for (auto place = static_cast<int>(items.data() - items_.data()); Item & item : items) {
        item.gap = place == chosen ? -1 : std::min(item.gap, ruler_(chosen, place));
        ++place;
      }
      ball.widest = *std::ranges::max_element(items, std::less{});
      return;
    }
    narrow(2 * node, items.first(items.size() / 2), chosen);
    narrow(2 * node + 1, items.subspan(items.size() / 2), chosen);
    ball.widest = std::max(balls_[2 * node].widest, balls_[2 * node + 1].widest);
  }

  Ruler ruler_;  ///< By vertex while the tree is made, and then by place.
  std::vector<int> places_;
  std::vector<Item> items_;
  std::vector<Bounds> balls_;  ///< In heap order.
};

}  // namespace

std::vector<Vertex> sample_farthest(const Ruler& ruler, Vertex count, Vertex start,
                                    const Reporter& report) {
  GapTree gaps{ruler};
  std::vector<Vertex> chosen{start};
  while (count_of(chosen) < count) {
    report("searching", 1.0 * count_of(chosen) / count);
    gaps.add(chosen.back());
    chosen.push_back(gaps.farthest());
  }
  return chosen;
}

}  // namespace spancover
