#pragma once

#include <memory>

#include "core/random.hpp"
#include "demands/forest.hpp"
#include "demands/tree_audit.hpp"

namespace spancover {

/// A spanning forest that a method proposes.
struct Proposal {
  Forest edges;
  std::vector<Vertex> hubs;  ///< See TreeAudit::load().
  /// Demands, as (owner, partner), that a tree built for them does not serve. They are split.
  std::vector<std::pair<int, int>> too_coarse;
  /// Pairs of vertices between which a draft spanner has no short path.
  std::vector<std::pair<Vertex, Vertex>> pathless;
  bool are_most_too_coarse = false;  ///< All demands should be split.
  bool needs_audit = false;          ///< TreeMethod::close_served() will look at it.
};

/// A way of making trees for the demands that are open.
class TreeMethod {
 public:
  TreeMethod() = default;
  TreeMethod(const TreeMethod&) = delete;
  TreeMethod& operator=(const TreeMethod&) = delete;
  virtual ~TreeMethod() = default;

  /// After a proposal that served nothing, `is_stuck` asks for one that takes no chances: it must
  /// serve a demand or name one that is too coarse.
  virtual Proposal propose(Random random, bool is_stuck) = 0;

  /// Closes the demands for which the method holds a sharper certificate than the audit's.
  virtual void close_served(const TreeAudit& /*audit*/) {}
};

/// `poll` is called now and then, and may throw.
std::unique_ptr<TreeMethod> make_hub_method(const Instance& instance, Demands& demands,
                                            std::function<void()> poll);
std::unique_ptr<TreeMethod> make_hierarchy_method(const Instance& instance, const Demands& demands);

}  // namespace spancover
