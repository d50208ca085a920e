#include "proof/watched_pairs.hpp"

namespace spancover {

const WatchedPairs::Entry* WatchedPairs::find(Vertex u, Vertex v) const {
  const auto found = std::ranges::find(lists_[u], v, &Entry::other);
  return found == lists_[u].end() ? nullptr : &*found;
}

void WatchedPairs::watch(const LimitedPair& pair) {
  if (find(pair.u, pair.v) != nullptr) return;
  Entry own{pair.v, find_servers(pair), size(), 1, pair.limit};
  places_.push_back(-1);
  lists_[pair.u].push_back(own);
  own.other = pair.u;
  lists_[pair.v].push_back(own);
  list_if_open(pair, own);
}

void WatchedPairs::raise_weight(const LimitedPair& pair) {
  constexpr int heaviest = 1 << 20;
  int& weight = entry(pair.u, pair.v).weight;
  weight = entry(pair.v, pair.u).weight = std::min(heaviest, weight + 1 + weight / 8);
}

void WatchedPairs::update(Vertex vertex, int tree) {
  for (Entry& own : lists_[vertex]) {
    const LimitedPair pair{vertex, own.other, own.limit};
    const bool is_named = own.servers.first == tree || own.servers.second == tree;
    if (!is_named && own.servers.second != Servers::none) continue;
    if (is_named == (tree < count_of(trees_) && serves(trees_[tree], pair))) continue;
    if (is_named) {
      own.servers = find_servers(pair);
    } else {
      (own.is_open() ? own.servers.first : own.servers.second) = tree;
    }
    entry(own.other, vertex).servers = own.servers;
    list_if_open(pair, own);
  }
}

Servers WatchedPairs::find_servers(const LimitedPair& pair) const {
  Servers found;
  for (int tree = 0; tree < count_of(trees_) && found.second == Servers::none; ++tree) {
    if (!serves(trees_[tree], pair)) continue;
    (found.first == Servers::none ? found.first : found.second) = tree;
  }
  return found;
}

void WatchedPairs::list_if_open(const LimitedPair& pair, const Entry& entry) {
  int& place = places_[entry.pair];
  if (entry.is_open() == (place >= 0)) return;
  if (entry.is_open()) {
    place = count_of(open_);
    open_.push_back(pair);
    return;
  }
  const LimitedPair last = open_[place] = open_.back();
  places_[find(last.u, last.v)->pair] = place;
  open_.pop_back();
  place = -1;
}

}  // namespace spancover
