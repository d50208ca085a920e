#include "demands/demands.hpp"

#include <fmt/format.h>
#include <tbb/enumerable_thread_specific.h>

#include <atomic>
#include <cmath>

#include "demands/tuning.hpp"

namespace spancover {
namespace {

constexpr LengthCode unmeasured = ~LengthCode{0};

void sort_longest_first(std::vector<Demand>& list) {
  std::ranges::sort(list, {}, [](const Demand& demand) {
    return std::uint64_t{~demand.code} << 32U | static_cast<std::uint32_t>(demand.partner);
  });
}

bool splits_owner(const ClusterTree& tree, int owner, int partner) {
  return !tree.is_leaf(owner) &&
         (tree.is_leaf(partner) || tree[owner].radius > tree[partner].radius);
}

double roughness(double stretch) { return std::sqrt(std::min(1.0, 10 * (stretch - 1))); }

/// The deepest vertices of a cluster are mostly also the farthest from its partner. A rough demand
/// counts on that.
LengthCode code_of(const Instance& instance, int owner, int partner, double length) {
  if (!instance.is_rough) return encode_length(length);
  const double radii = instance.clusters[owner].radius + instance.clusters[partner].radius;
  return encode_length(length +
                       (1 - tuning::rough_strictness * roughness(instance.stretch)) * radii);
}

/// A cluster, and the later clusters that its ancestors could not yet pair up with.
struct Pending {
  int cluster;
  std::vector<int> partners;
};

/// A well-separated pair decomposition in which each cluster measures only from its own centre, so
/// that in a graph one search serves all its pairs.
class Decomposition {
 public:
  explicit Decomposition(const Instance& instance)
      : instance_{instance}, tree_{instance.clusters}, needed_gaps_(tree_.size()) {
    const double t = instance.stretch;
    const double for_balls =
        std::max(instance.sure_separation(),
                 instance.is_rough ? tuning::rough_separation * roughness(t) : 0);
    const double for_boxes = std::min(0.3, tuning::box_separation * std::pow(4 * (t - 1), 0.6));
    const double separation = tree_.boxes.empty() ? for_balls : for_boxes;
    const double finest =
        tree_.boxes.empty() ? tuning::finest_ball_separation : tuning::finest_box_separation;
    for_each_item(tree_.size(), [&](int i) {
      const double finer =
          std::clamp(std::pow(4.0 / tree_[i].size, tuning::separation_power), finest, 1.0);
      needed_gaps_[i] = tree_[i].radius / (separation * finer);
    });
  }

  /// Adds the cluster's demands to `found`, and leaves in `job` the partners for its children.
  void pair_up(Pending& job, Gauge& gauge, std::vector<Demand>& found) const {
    const int own = job.cluster;
    std::vector<int> left_over;
    for (std::vector<int>& stack = job.partners; !stack.empty();) {
      const int partner = stack.back();
      stack.pop_back();
      const bool is_larger = !tree_.is_leaf(partner) && needed_gaps_[partner] >= needed_gaps_[own];
      const double needed = needed_gaps_[own] + needed_gaps_[partner];
      const double length = needed < infinity ? gauge(own, partner) : 0;
      if (length >= needed) {
        found.push_back({partner, code_of(instance_, own, partner, length)});
      } else if (is_larger || tree_.is_leaf(own)) {
        stack.push_back(ClusterTree::left(partner));
        stack.push_back(tree_.right(partner));
      } else {
        left_over.push_back(partner);
      }
    }
    job.partners = std::move(left_over);
  }

 private:
  const Instance& instance_;
  const ClusterTree& tree_;
  std::vector<double> needed_gaps_;  ///< Each cluster's share of the distance that a demand needs.
};

}  // namespace

Demands::Demands(const Instance& instance, std::int64_t limit, const Reporter& report)
    : instance_{&instance},
      lists_(instance.clusters.size()),
      longest_(lists_.size()),
      has_closed_(lists_.size()) {
  constexpr Vertex shared_from = 1024;
  const ClusterTree& tree = instance.clusters;
  const Decomposition decomposition{instance};
  tbb::enumerable_thread_specific<Gauge> gauges{instance};
  std::atomic<std::int64_t> total{0};
  std::atomic<int> done{0};
  std::vector<Pending> roots;
  roots.reserve(tree.roots.size());
  for (const int root : tree.roots) roots.push_back({root, {}});

  const auto settle = [&](Pending& job, std::vector<Demand>& found,
                          std::vector<Pending>& children) {
    found.clear();
    decomposition.pair_up(job, gauges.local(), found);
    sort_longest_first(found);
    lists_[job.cluster] = found;
    note_longest(job.cluster);
    total += count_of(found);
    if (total > limit) {
      throw ResourceError{
          fmt::format("the cover needs more than {} demands of 8 bytes each, so the input is too "
                      "large or far from doubling; raise `stretch` or `max_demands`",
                      limit)};
    }
    if (tree.is_leaf(job.cluster)) return;
    children.push_back({ClusterTree::left(job.cluster), job.partners});
    children.back().partners.push_back(tree.right(job.cluster));
    children.push_back({tree.right(job.cluster), std::move(job.partners)});
  };
  // One task goes down a generation at a time, so that neighbours are measured together. It leaves
  // large children to tasks of their own.
  std::vector<std::vector<Pending>> offspring;
  const auto descend = [&](int task) {
    std::vector<Demand> found;
    std::vector<Pending> jobs;
    jobs.push_back(std::move(roots[task]));
    while (!jobs.empty()) {
      std::vector<Pending> children;
      for (std::size_t first = 0; first < jobs.size(); first += Gauge::bundle_size) {
        report("demands", static_cast<double>(done) / tree.size());
        const auto bundle = std::span{jobs}.subspan(
            first, std::min<std::size_t>(Gauge::bundle_size, jobs.size() - first));
        std::vector<int> clusters;
        for (const Pending& job : bundle) clusters.push_back(job.cluster);
        gauges.local().expect(clusters);
        for (Pending& job : bundle) settle(job, found, children);
        done += count_of(bundle);
      }
      jobs.clear();
      for (Pending& child : children)
        (tree[child.cluster].size >= shared_from ? offspring[task] : jobs)
            .push_back(std::move(child));
    }
  };
  while (!roots.empty()) {
    offspring.assign(roots.size(), {});
    side_by_side(count_of(roots), descend);
    roots.clear();
    for (auto& children : offspring) std::ranges::move(children, std::back_inserter(roots));
  }
  owners_ = numbers_below(tree.size());
  tidy();
}

void Demands::replace(std::span<const Edge> pairs) {
  const std::vector<int>& leaves = instance_->clusters.leaves;
  for (const int owner : owners_) {
    lists_[owner] = std::vector<Demand>{};
    longest_[owner] = 0;
  }
  owners_.clear();
  for (const auto& [u, v, length] : pairs) {
    const int owner = leaves[std::min(u, v)];
    if (lists_[owner].empty()) owners_.push_back(owner);
    lists_[owner].push_back({leaves[std::max(u, v)], encode_length(length)});
  }
  for_each_item(count_of(owners_), [&](int i) {
    sort_longest_first(lists_[owners_[i]]);
    note_longest(owners_[i]);
  });
  tidy();
}

bool Demands::has_more_pairs_than(double limit) const {
  const ClusterTree& tree = instance_->clusters;
  auto pairs = static_cast<double>(count_);
  for (auto owner = owners_.begin(); owner != owners_.end() && pairs <= limit; ++owner) {
    for (const Demand& demand : lists_[*owner])
      pairs += 1.0 * tree[*owner].size * tree[demand.partner].size - 1;
  }
  return pairs > limit;
}

bool Demands::split(int owner, int partner, Gauge& gauge) {
  const ClusterTree& tree = instance_->clusters;
  if (tree.is_leaf(owner) && tree.is_leaf(partner)) return false;
  const auto found = std::ranges::find(lists_[owner], partner, &Demand::partner);
  if (found == lists_[owner].end()) return false;
  lists_[owner].erase(found);
  note_longest(owner);
  if (splits_owner(tree, owner, partner)) {
    insert(ClusterTree::left(owner), partner, gauge);
    insert(tree.right(owner), partner, gauge);
  } else {
    insert(owner, ClusterTree::left(partner), gauge);
    insert(owner, tree.right(partner), gauge);
  }
  return true;
}

void Demands::refine(int times) {
  for (int i = 0; i < times; ++i) split_all();
  std::ranges::fill(longest_, 0);
  tbb::enumerable_thread_specific<Gauge> gauges{*instance_};
  const ClusterTree& tree = instance_->clusters;
  std::vector<int> order = owners_;
  std::ranges::stable_sort(order, {}, [&](int owner) {
    return std::bit_width(static_cast<unsigned>(tree[owner].size)) / 3;
  });
  in_runs(count_of(order), Gauge::bundle_size, [&](int first, int end) {
    const auto bundle = std::span{order}.subspan(first, end - first);
    Gauge& gauge = gauges.local();
    gauge.expect(bundle);
    for (const int owner : bundle) {
      for (Demand& demand : lists_[owner]) {
        if (demand.code == unmeasured)
          demand.code = code_of(*instance_, owner, demand.partner, gauge(owner, demand.partner));
      }
      sort_longest_first(lists_[owner]);
      note_longest(owner);
    }
  });
}

// Each cluster gathers its new list from its own old one and its parent's, so no two write to one.
void Demands::split_all() {
  const ClusterTree& tree = instance_->clusters;
  std::vector<std::vector<Demand>> finer(lists_.size());
  tbb::enumerable_thread_specific<std::vector<Demand>> gathered;
  for_each_item(tree.size(), [&](int cluster) {
    std::vector<Demand>& list = gathered.local();
    list.clear();
    for (const Demand& demand : lists_[cluster]) {
      if (splits_owner(tree, cluster, demand.partner)) continue;
      if (tree.is_leaf(demand.partner)) {
        list.push_back(demand);
      } else {
        list.push_back({ClusterTree::left(demand.partner), unmeasured});
        list.push_back({tree.right(demand.partner), unmeasured});
      }
    }
    const int parent = tree[cluster].parent;
    for (const Demand& demand : parent < 0 ? std::span<const Demand>{} : of(parent)) {
      if (splits_owner(tree, parent, demand.partner)) list.push_back({demand.partner, unmeasured});
    }
    finer[cluster] = list;  // A copy has no room to spare.
  });
  lists_ = std::move(finer);
  owners_ = numbers_below(tree.size());
  tidy();
}

void Demands::insert(int owner, int partner, Gauge& gauge) {
  std::vector<Demand>& list = lists_[owner];
  if (list.empty()) owners_.push_back(owner);
  const Demand demand{partner, code_of(*instance_, owner, partner, gauge(owner, partner))};
  list.insert(std::ranges::lower_bound(list, demand.code, std::greater{}, &Demand::code), demand);
  note_longest(owner);
}

void Demands::prune() {
  for_each_item(count_of(owners_), [&](int i) {
    if (has_closed_[owners_[i]] != 0) drop_closed(owners_[i]);
  });
  tidy();
}

void Demands::drop_closed(int owner) {
  std::vector<Demand>& list = lists_[owner];
  std::size_t kept = 0;
  for (const Demand demand : list) {
    list[kept] = demand;
    kept += demand.is_open() ? 1 : 0;
  }
  list.resize(kept);
  if (kept < list.capacity() / 2) list.shrink_to_fit();
  has_closed_[owner] = 0;
  note_longest(owner);
}

void Demands::note_longest(int owner) {
  longest_[owner] = lists_[owner].empty() ? 0 : lists_[owner].front().code;
}

void Demands::tidy() {
  count_ = 0;
  const auto added = std::ranges::is_sorted_until(owners_);
  std::sort(added, owners_.end());
  std::ranges::inplace_merge(owners_, added);
  owners_.erase(std::unique(owners_.begin(), owners_.end()), owners_.end());
  std::erase_if(owners_, [&](int owner) {
    count_ += count_of(lists_[owner]);
    return lists_[owner].empty();
  });
}

}  // namespace spancover
