#include "hubs/bookings.hpp"
#include "hubs/tuning.hpp"

namespace spancover {
namespace {

constexpr int vertices_per_word = 64;

}  // namespace

Footprint::Footprint(const Hub& hub) : size{count_of(hub.nodes)} {
  for (const Hub::Node& node : hub.nodes) {
    const int number = node.vertex / vertices_per_word;
    if (words.empty() || words.back().number != number) words.push_back({number, 0});
    words.back().vertices |= std::uint64_t{1} << (node.vertex % vertices_per_word);
  }
}

Bookings::Bookings(Vertex vertex_count) : latest_(vertex_count / vertices_per_word + 1, -1) {}

std::optional<int> Bookings::book(const Footprint& footprint, const ForestSet& roomy) {
  std::ranges::fill(overlaps_, 0);
  for (const auto& [number, vertices] : footprint.words) {
    for (int i = latest_[number]; i >= 0; i = entries_[i].next)
      overlaps_[entries_[i].forest] += std::popcount(entries_[i].word.vertices & vertices);
  }
  int forest = next_in(roomy, 0);
  for (; forest < count_of(overlaps_) && overlaps_[forest] > 0;
       forest = next_in(roomy, forest + 1)) {
    if (overlaps_[forest] < tuning::grazing_overlap * footprint.size) return std::nullopt;
  }
  if (forest >= count_of(overlaps_)) overlaps_.resize(forest + 1);
  for (const Footprint::Word& word : footprint.words) {
    const int before = std::exchange(latest_[word.number], count_of(entries_));
    entries_.push_back({word, forest, before});
  }
  return forest;
}

void Bookings::clear() {
  for (const Entry& entry : entries_) latest_[entry.word.number] = -1;
  entries_.clear();
}

}  // namespace spancover
