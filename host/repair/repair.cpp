#include "repair/repair.hpp"

#include "core/parallel.hpp"
#include "repair/promote.hpp"
#include "repair/tuning.hpp"

namespace spancover {

Repair::Repair(const Instance& instance, std::span<const Forest> trees, Random random,
               std::function<void()> poll)
    : shop_{instance},
      searches_{[this] { return SwapSearch{shop_}; }},
      checks_{[this] { return LossCheck{shop_}; }},
      random_{random},
      poll_{std::move(poll)} {
  shop_.trees.resize(trees.size());
  side_by_side(size(), [&](int i) {
    poll_();
    shop_.trees[i] = {instance, shop_.blocks, trees[i]};
  });
  for (const EditableTree& tree : shop_.trees)
    shop_.most_weight = std::max(shop_.most_weight, tuning::most_weight_gain * tree.weight());
}

std::vector<Forest> Repair::trees() const {
  std::vector<Forest> forests(size());
  side_by_side(size(), [&](int i) { forests[i] = shop_.trees[i].edges(); });
  return forests;
}

void Repair::add_tree(const Forest& tree) {
  shop_.trees.emplace_back(shop_.instance, shop_.blocks, tree);
  for (Vertex vertex = 0; vertex < shop_.instance.size(); ++vertex)
    shop_.watched.update(vertex, size() - 1);
  shop_.most_weight = std::max(shop_.most_weight, shop_.trees.back().weight());
}

std::vector<Edge> Repair::single_pairs(const Demands& demands) const {
  const ClusterTree& clusters = shop_.instance.clusters;
  tbb::enumerable_thread_specific<Gauge> gauges{shop_.instance};
  std::vector<std::vector<Edge>> found(demands.owners().size());
  side_by_side(count_of(found), [&](int i) {
    Gauge& gauge = gauges.local();
    const int owner = demands.owners()[i];
    const Cluster& from = clusters[owner];
    std::vector<int> order = numbers_below(size());
    for (Vertex u = from.first; u < from.first + from.size; ++u) {
      for (const Demand& demand : demands.of(owner)) {
        const Cluster& to = clusters[demand.partner];
        // Audits have tried such a pair on the trees already.
        if (from.size + to.size == 2) {
          found[i].push_back({u, to.first, demand.length()});
          continue;
        }
        for (Vertex v = to.first; v < to.first + to.size; ++v) {
          const double length = gauge(clusters.leaves[u], clusters.leaves[v]);
          const Pair pair{u, v, shop_.tight_stretch * length};
          if (!find_and_promote(order, [&](int tree) { return serves(shop_.trees[tree], pair); }))
            found[i].push_back({u, v, length});
        }
      }
    }
  });
  return joined(std::move(found));
}

void Repair::watch(const Demands& demands) {
  for (const auto& [u, v, length] : single_pairs(demands))
    shop_.watched.watch({u, v, shop_.tight_stretch * length});
}

std::vector<Edge> Repair::open_pairs() const {
  std::vector<Edge> pairs;
  for (const auto& [u, v, limit] : open()) pairs.push_back({u, v, limit / shop_.tight_stretch});
  return pairs;
}

void Repair::drop_last_tree() {
  const std::vector<Vertex> vertices = numbers_below(shop_.instance.size());
  std::vector<Turn> runs(vertices.size() / Gauge::bundle_size + 1);
  shop_.moving.assign(size(), {});
  in_runs(count_of(vertices), Gauge::bundle_size, [&](int first, int end) {
    poll_();
    Turn& run = runs[first / Gauge::bundle_size];
    LossCheck& check = checks_.local();
    check.of_removal(size() - 1, std::span{vertices}.subspan(first, end - first), run.lost);
    run.steps = check.take_steps();
  });
  shop_.trees.pop_back();
  for (const Vertex vertex : vertices) shop_.watched.update(vertex, size());
  for (const Turn& run : runs) {
    for (const Pair& pair : run.lost) shop_.watched.watch(pair);
    steps_ += run.steps;
  }
}

void Repair::close_pairs(int few, std::int64_t step_limit) {
  std::vector<Turn> turns(tuning::repair_batch);
  int fewest = count_of(open());
  for (int idle = 0; count_of(open()) > few && steps_ < step_limit && idle < tuning::patience;
       ++idle) {
    if (count_of(open()) < fewest) {
      fewest = count_of(open());
      idle = 0;
    }
    poll_();
    const int count = std::min(count_of(open()), count_of(turns));
    const int first = random_.below(count_of(open()));
    for (int i = 0; i < count; ++i) {
      const Pair& pair =
          open()[(first + std::int64_t{i} * count_of(open()) / count) % count_of(open())];
      turns[i].pair = random_.below(2) == 0 ? pair : Pair{pair.v, pair.u, pair.limit};
      turns[i].first_tree = random_.below(size());
    }
    run_batch(std::span{turns}.first(count));
  }
}

void Repair::shed_trees(std::int64_t step_limit, std::function<void()> poll) {
  poll_ = std::move(poll);
  const int few = 8 + static_cast<int>(tuning::few_open * shop_.instance.size());
  const std::int64_t hard_limit = step_limit + step_limit / 4;
  for (int count = 1; count < size() && count_of(open()) <= few;) {
    const std::int64_t before = steps_;
    for (int i = 0; i < count; ++i) drop_last_tree();
    close_pairs(few, hard_limit);
    // The cost of a tree rises ever faster, so the steps shrink towards the end of the budget.
    const std::int64_t affordable = (step_limit - steps_) / (1 + (steps_ - before) / count);
    if (affordable < 1) break;
    const double most = std::min(3.0 * count, tuning::shed_share * size());
    count = std::max(1, static_cast<int>(std::min(most, static_cast<double>(affordable) / 6)));
  }
  close_pairs(0, hard_limit);
}

void Repair::run_batch(std::span<Turn> turns) {
  ++shop_.batch;
  shop_.moving.assign(size(), {});
  side_by_side(count_of(turns), [&](int i) {
    Turn& turn = turns[i];
    SwapSearch& search = searches_.local();
    turn.offer = search.find(turn.pair, turn.first_tree);
    turn.steps = size() + search.take_steps();
    if (turn.offer.gain >= 0)
      shop_.trees[turn.offer.swap.tree].list_movers(turn.offer.swap, turn.movers);
  });
  std::vector<Turn*> admitted;
  for (Turn& turn : turns) {
    if (turn.offer.gain < 0) {
      shop_.watched.raise_weight(turn.pair);
    } else if (admit(turn)) {
      admitted.push_back(&turn);
    }
  }
  side_by_side(count_of(admitted), [&](int i) {
    Turn& turn = *admitted[i];
    LossCheck& check = checks_.local();
    turn.lost.clear();
    check.of_swap(turn.offer.swap, turn.movers,
                  std::max<std::int64_t>(turn.offer.gain, tuning::least_learned), turn.lost);
    turn.steps += check.take_steps();
  });
  for (const Turn* turn : admitted) commit(*turn);
  for (const Turn& turn : turns) steps_ += turn.steps;
}

bool Repair::admit(const Turn& turn) {
  const int tree = turn.offer.swap.tree;
  const auto is_taken = [&](const Mover& mover) {
    return shop_.moves[mover.vertex].batch == shop_.batch;
  };
  if (!shop_.moving[tree].empty() || std::ranges::any_of(turn.movers, is_taken)) return false;
  shop_.moving[tree] = turn.movers;
  for (const Mover& mover : turn.movers) shop_.moves[mover.vertex] = {tree, shop_.batch};
  return true;
}

void Repair::commit(const Turn& turn) {
  const Swap& swap = turn.offer.swap;
  if (count_of(turn.lost) <= turn.offer.gain) {
    shop_.trees[swap.tree].apply(swap, turn.movers);
    for (const Mover& mover : turn.movers) shop_.watched.update(mover.vertex, swap.tree);
  } else {
    for (const Mover& mover : turn.movers) shop_.moves[mover.vertex].tree = -1;
  }
  for (const Pair& pair : turn.lost) shop_.watched.watch(pair);
}

}  // namespace spancover
