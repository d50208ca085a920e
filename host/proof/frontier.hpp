#pragma once

#include <functional>

#include "core/per_thread.hpp"
#include "proof/cluster_distances.hpp"
#include "proof/demand.hpp"

namespace spancover {

/// The pairs of vertices whose turn has not come, as a few pairs of clusters. It is a
/// well-separated pair decomposition that is unfolded only down to the lengths that are asked for.
/// Each pair that it holds is released in exactly one demand.
class Frontier {
 public:
  /// Lists of new demands that lie close together. A filter may remove some.
  using Batch = std::span<std::vector<Demand>* const>;
  using Filter = std::function<void(Batch)>;

  /// Holds `pairs`, which are in the order of their owners. A cluster that is its own partner
  /// stands for the pairs within it. See Criterion::separation().
  Frontier(const Instance& instance, double separation, std::vector<Demand> pairs);

  [[nodiscard]] bool is_empty() const { return waiting_.empty() && put_off_.empty(); }

  /// Half of `scale`, or less if no pair is then due. Infinite until the first release.
  [[nodiscard]] double next_scale(double scale) const {
    return (put_off_.empty() ? std::min(scale, longest_) : scale) / 2;
  }

  /// Gives up the demands of about this length or more, and all that were put off. They come in
  /// the order of their owners. Throws ResourceError if the filter leaves more than `limit`.
  std::vector<Demand> release(double shortest, std::int64_t limit, const Filter& filter,
                              const std::function<void()>& poll);

  /// Takes released demands back, in the order of their owners, to be halved `splits` times over,
  /// or as often as is due. Only once between two releases.
  void put_off(std::vector<Demand> demands, int splits);

 private:
  struct Job;
  struct Yield;
  struct Task;
  struct Assessment {
    double length;   ///< Says at which scale the pair is due.
    bool is_demand;  ///< Or else it must be halved.
  };

  /// Divides jobs below `top` into tasks, and adds those in reverse order.
  void hand_down(int top, std::vector<Job> jobs, std::vector<Task>& tasks) const;
  /// Runs the last few tasks, and puts in their place those that they hand down.
  void run_next(std::vector<Task>& tasks, std::vector<Yield>& yields,
                const std::function<void()>& poll);
  void run(Task& task);
  void unfold(Job& job, ClusterDistances& distances, Yield& yield,
              std::vector<Job>& children) const;
  Assessment assess(Demand& pair, ClusterDistances& distances) const;
  static void measure(Demand& pair, ClusterDistances& distances);
  [[nodiscard]] bool halves_owner(const Demand& pair) const;

  const ClusterTree& tree_;
  bool shares_searches_;             ///< Distances take searches, which many pairs should share.
  Vertex task_size_;                 ///< A subtree of fewer vertices is unfolded by one task.
  std::vector<double> needed_gaps_;  ///< Each cluster's share of the distance that a demand needs.
  PerThread<ClusterDistances> distances_;
  std::vector<Demand> waiting_;
  std::vector<Demand> put_off_;
  double longest_ = infinity;   ///< Of the pairs that wait.
  double shortest_ = infinity;  ///< Of the release in hand.
};

/// What a frontier of all connected pairs starts from.
std::vector<Demand> all_pairs(const ClusterTree& tree);

}  // namespace spancover
