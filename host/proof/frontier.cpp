#include "proof/frontier.hpp"

#include <fmt/format.h>

#include <cassert>
#include <cmath>
#include <spancover/detail/huge_pages.hpp>
#include <spancover/error.hpp>

#include "core/memory.hpp"
#include "core/parallel.hpp"
#include "proof/require.hpp"
#include "proof/tuning.hpp"

namespace spancover {
namespace {

/// So many tasks run side by side.
constexpr int tasks_at_once = 128;

/// A task that is not a whole subtree takes one generation of clusters: this many if they share
/// their searches, and otherwise one.
constexpr int searched_together = 4 * ClusterDistances::bundle_size;

/// Cuts off and returns the demands at the start whose owners are before `end`.
std::span<const Demand> take_owned_before(std::span<const Demand>& demands, int end) {
  const std::size_t count =
      std::ranges::lower_bound(demands, end, {}, &Demand::owner) - demands.begin();
  return std::exchange(demands, demands.subspan(count)).first(count);
}

Demand half_of(const Demand& whole, int owner, int partner) {
  return {owner, partner, unmeasured, whole.age,
          static_cast<std::uint16_t>(std::max(0, whole.splits_due - 1))};
}

/// By counting, for demands whose owners are `top` and its descendants. Leaves no room to spare.
void sort_by_owner(std::vector<Demand>& demands, int top) {
  if (demands.empty()) return demands.shrink_to_fit();
  std::vector<int> places(std::ranges::max(demands, {}, &Demand::owner).owner - top + 1);
  for (const Demand& demand : demands) ++places[demand.owner - top];
  std::exclusive_scan(places.begin(), places.end(), places.begin(), 0);
  std::vector<Demand> sorted(demands.size());
  for (const Demand& demand : demands) sorted[places[demand.owner - top]++] = demand;
  demands = std::move(sorted);
}

/// The demands of earlier owners may become zeros, which take no memory.
void give_back_before(std::vector<Demand>& demands, int owner) {
  const auto end = std::ranges::lower_bound(demands, owner, {}, &Demand::owner);
  detail::give_back_pages(demands.data(), (end - demands.begin()) * sizeof(Demand));
}

[[noreturn]] void refuse_open_demands(std::int64_t limit) {
  throw ResourceError{
      fmt::format("the cover needs more than {} open demands at once, so the input is too large or "
                  "far from doubling; raise `stretch` or `max_demands`",
                  limit)};
}

}  // namespace

/// A cluster, and all pairs that it or a descendant owns. Each cluster measures only from its own
/// middle, so that in a graph one search serves all its pairs.
struct Frontier::Job {
  int cluster;
  std::span<const Demand> waiting;
  std::span<const Demand> put_off;
  std::vector<Demand> own;  ///< At first, the halves that its parent has handed down.
  int yield = 0;            ///< Among those of its task.

  /// Moves what the cluster itself owns to `own`.
  void gather() {
    for (auto* list : {&waiting, &put_off}) {
      const auto owned = take_owned_before(*list, cluster + 1);
      own.insert(own.end(), owned.begin(), owned.end());
    }
  }
};

/// What a task finds for one of its first jobs, and for as many of its descendants as it unfolds.
struct Frontier::Yield {
  int cluster = 0;  ///< The first owner.
  std::vector<Demand> released;
  std::vector<Demand> waiting;
  double longest = 0;  ///< Of those that wait.
};

/// Jobs of one generation, in order.
struct Frontier::Task {
  int top;  ///< A cluster that holds them all.
  std::vector<Job> jobs;
  std::vector<Yield> yields;
};

Frontier::Frontier(const Instance& instance, double separation, std::vector<Demand> pairs)
    : tree_{instance.clusters},
      shares_searches_{instance.search_steps() > 0},
      task_size_{shares_searches_ ? 256 : 64},
      needed_gaps_(tree_.size()),
      distances_{[&instance] { return ClusterDistances{instance}; }},
      waiting_{std::move(pairs)} {
  assert(std::ranges::is_sorted(waiting_, {}, &Demand::owner));
  for_each_item(tree_.size(), [&](int cluster) {
    // Large clusters are few, so they can afford to be separated better.
    const double finer =
        std::clamp(std::pow(4.0 / tree_[cluster].size, 0.125), tuning::finest_separation, 1.0);
    needed_gaps_[cluster] = tree_[cluster].radius / (separation * finer);
  });
}

std::vector<Demand> Frontier::release(double shortest, std::int64_t limit, const Filter& filter,
                                      const std::function<void()>& poll) {
  shortest_ = shortest;
  longest_ = 0;
  limit = std::min<std::int64_t>(limit, std::numeric_limits<int>::max());
  std::int64_t total = 0;
  std::vector<Yield> yields;  // In order. The filter has seen those before `seen`.
  std::size_t seen = 0;
  std::vector<Task> tasks;  // In reverse order, so that the work moves through space.
  hand_down(0, {{0, waiting_, put_off_, {}}}, tasks);
  while (!tasks.empty()) {
    run_next(tasks, yields, poll);
    std::ranges::sort(std::span{yields}.subspan(seen), {}, &Yield::cluster);
    const int passed = tasks.empty() ? tree_.size() : tasks.back().jobs.front().cluster;
    std::vector<std::vector<Demand>*> batch;
    std::int64_t count = 0;
    for (std::size_t i = seen; i < yields.size() && yields[i].cluster < passed; ++i)
      count += count_of(*batch.emplace_back(&yields[i].released));
    if (count < std::max(tuning::audited_demands, count_of(tree_.leaves)) && !tasks.empty())
      continue;
    for (auto* list : {&waiting_, &put_off_}) give_back_before(*list, passed);
    filter(batch);
    side_by_side(count_of(batch),
                 [&](int i) { sort_by_owner(*batch[i], yields[seen + i].cluster); });
    seen += batch.size();
    for (const std::vector<Demand>* left : batch) total += count_of(*left);
    if (total > limit) refuse_open_demands(limit);
  }

  put_off_ = std::vector<Demand>{};
  waiting_ = std::vector<Demand>{};
  waiting_ = join_and_free(yields, &Yield::waiting);
  return join_and_free(yields, &Yield::released);
}

void Frontier::put_off(std::vector<Demand> demands, int splits) {
  assert(put_off_.empty() && std::ranges::is_sorted(demands, {}, &Demand::owner));
  put_off_ = std::move(demands);
  for_each_item(count_of(put_off_), [&](int i) {
    Demand& demand = put_off_[i];
    demand.age = std::max<std::uint16_t>(demand.age, demand.age + 1);  // It never wraps around.
    demand.splits_due = std::max(demand.splits_due, static_cast<std::uint16_t>(splits));
  });
}

void Frontier::hand_down(int top, std::vector<Job> jobs, std::vector<Task>& tasks) const {
  if (jobs.empty()) return;
  while (top != jobs.front().cluster) {
    const int right = tree_.right(top);
    if (jobs.front().cluster < right && jobs.back().cluster >= right) break;
    top = jobs.front().cluster < right ? ClusterTree::left(top) : right;
  }
  if (tree_[top].size < task_size_ || count_of(jobs) <= (shares_searches_ ? searched_together : 1))
    return tasks.push_back({top, std::move(jobs), {}});
  const auto middle = std::ranges::lower_bound(jobs, tree_.right(top), {}, &Job::cluster);
  hand_down(top, {std::move_iterator{middle}, std::move_iterator{jobs.end()}}, tasks);
  hand_down(top, {std::move_iterator{jobs.begin()}, std::move_iterator{middle}}, tasks);
}

void Frontier::run_next(std::vector<Task>& tasks, std::vector<Yield>& yields,
                        const std::function<void()>& poll) {
  const auto first = tasks.end() - std::min(tasks_at_once, count_of(tasks));
  std::vector<Task> next{std::move_iterator{first}, std::move_iterator{tasks.end()}};
  tasks.erase(first, tasks.end());
  side_by_side(count_of(next), [&](int i) {
    poll();
    run(next[i]);
    for (Yield& yield : next[i].yields) sort_by_owner(yield.waiting, yield.cluster);
  });
  for (Task& done : next) {
    for (Yield& yield : done.yields) {
      longest_ = std::max(longest_, yield.longest);
      if (yield.released.size() + yield.waiting.size() > 0) yields.push_back(std::move(yield));
    }
    hand_down(done.top, std::move(done.jobs), tasks);
  }
}

/// Goes down a generation at a time, so that neighbours of about one size are measured together.
/// Leaves in the task the jobs that are for others.
void Frontier::run(Task& task) {
  constexpr std::size_t bundle_size = ClusterDistances::bundle_size;
  ClusterDistances& distances = distances_.local();
  distances.centre_on(task.top);
  for (Job& job : task.jobs) {
    job.yield = count_of(task.yields);
    task.yields.emplace_back().cluster = job.cluster;
  }
  std::vector<int> owners;
  do {
    std::vector<Job> jobs = std::exchange(task.jobs, {});
    for (auto next = jobs.begin(), end = next; next != jobs.end();) {
      for (owners.clear(); end != jobs.end() && owners.size() < bundle_size; ++end) {
        end->gather();
        if (!end->own.empty()) owners.push_back(end->cluster);
      }
      distances.expect(owners);
      for (; next != end; ++next) unfold(*next, distances, task.yields[next->yield], task.jobs);
    }
  } while (!task.jobs.empty() && tree_[task.top].size < task_size_);
}

void Frontier::unfold(Job& job, ClusterDistances& distances, Yield& yield,
                      std::vector<Job>& children) const {
  const int own = job.cluster;
  std::vector<Demand> for_children;
  while (!job.own.empty()) {
    Demand pair = job.own.back();
    job.own.pop_back();
    const Assessment assessment = assess(pair, distances);
    // If nothing waits to be halved, one search serves all of an owner's pairs.
    if (assessment.length < shortest_ && (assessment.is_demand || !shares_searches_)) {
      yield.waiting.push_back(pair);
      yield.longest = std::max(yield.longest, assessment.length);
    } else if (assessment.is_demand) {
      measure(pair, distances);
      yield.released.push_back(pair);
    } else if (halves_owner(pair)) {
      for_children.push_back(pair);
    } else {
      job.own.push_back(half_of(pair, own, ClusterTree::left(pair.partner)));
      job.own.push_back(half_of(pair, own, tree_.right(pair.partner)));
    }
  }
  if (tree_.is_leaf(own)) return;
  for (const int child : {ClusterTree::left(own), tree_.right(own)}) {
    Job next{child,
             take_owned_before(job.waiting, tree_.end(child)),
             take_owned_before(job.put_off, tree_.end(child)),
             {},
             job.yield};
    next.own.reserve(2 * for_children.size());
    for (const Demand& pair : for_children) {
      if (pair.partner != own) {
        next.own.push_back(half_of(pair, child, pair.partner));
        continue;
      }
      if (!tree_.is_leaf(child)) next.own.push_back({child, child});
      if (child == ClusterTree::left(own)) next.own.push_back({child, tree_.right(own)});
    }
    if (next.own.size() + next.waiting.size() + next.put_off.size() > 0)
      children.push_back(std::move(next));
  }
}

Frontier::Assessment Frontier::assess(Demand& pair, ClusterDistances& distances) const {
  if (pair.age > 0) return {infinity, pair.splits_due == 0 || is_single(tree_, pair)};
  const double radii = tree_[pair.owner].radius + tree_[pair.partner].radius;
  if (pair.owner == pair.partner || radii == infinity) return {radii, false};
  if (!tree_.has_centres()) measure(pair, distances);
  const double gap = tree_.has_centres() ? distances(pair.owner, pair.partner) : pair.length();
  return {gap + radii, gap >= needed_gaps_[pair.owner] + needed_gaps_[pair.partner]};
}

void Frontier::measure(Demand& pair, ClusterDistances& distances) {
  if (pair.code == unmeasured)
    pair.code = encode_length(distances.between_middles(pair.owner, pair.partner));
}

bool Frontier::halves_owner(const Demand& pair) const {
  require_for_proof(!is_single(tree_, pair), "a single pair is a demand");
  return pair.owner == pair.partner || tree_.is_leaf(pair.partner) ||
         (!tree_.is_leaf(pair.owner) && needed_gaps_[pair.owner] > needed_gaps_[pair.partner]);
}

std::vector<Demand> all_pairs(const ClusterTree& tree) {
  std::vector<Demand> pairs;
  pairs.reserve(tree.roots.size());
  for (const int root : tree.roots) {
    if (!tree.is_leaf(root)) pairs.push_back({root, root});
  }
  return pairs;
}

}  // namespace spancover
