// What a vertex does with a packet. Nothing here can see the graph.
#include <algorithm>
#include <spancover/error.hpp>
#include <spancover/short_routing.hpp>

#include "core/numbers.hpp"
#include "routing/forwarder.hpp"

namespace spancover::routing {
namespace {

/// The path between two vertices runs through the last centroid that they share.
double tree_distance(const Label::Part& a, const Label::Part& b) {
  const auto [own, other] = std::ranges::mismatch(a.separators, b.separators, {},
                                                  &Label::Separator::id, &Label::Separator::id);
  return own == a.separators.begin() ? infinity : (own - 1)->distance + (other - 1)->distance;
}

std::optional<Port> port_towards(const std::vector<TreeTable::Branch>& branches, int timestamp) {
  const auto found = std::ranges::partition_point(
      branches, [&](const TreeTable::Branch& branch) { return branch.subtree.last < timestamp; });
  if (found == branches.end() || !found->subtree.holds(timestamp)) return std::nullopt;
  return found->port;
}

void require_tree(const Header& header, int trees) {
  if (header.tree < 0 || header.tree >= trees) throw InputError{"the header names an unknown tree"};
}

}  // namespace

std::optional<Header> make_header(const Label& source, const Label& target) {
  if (source.trees.size() != target.trees.size())
    throw InputError{"the labels are not of one cover"};
  std::optional<Header> best;
  double shortest = infinity;
  for (int tree = 0; tree < count_of(source.trees); ++tree) {
    const double distance = tree_distance(source.trees[tree], target.trees[tree]);
    if (distance >= shortest) continue;
    shortest = distance;
    best = Header{tree};
  }
  return best;
}

std::optional<Hop> step(const Table& table, const Header& header, const Label& target) {
  require_tree(header, count_of(table.trees));
  return step(table.trees[header.tree], header, target);
}

std::optional<Hop> step(const TreeTable& table, const Header& header, const Label& target) {
  require_tree(header, count_of(target.trees));
  return step_towards(table, header, target.trees[header.tree].timestamp);
}

std::optional<Header> make_header(const ShortTable& source, const ShortLabel& target) {
  if (source.forwarding.trees.size() != target.timestamps.size())
    throw InputError{"the table and the label are not of one cover"};
  const auto cell = std::ranges::upper_bound(source.cells, target.rank, {}, &ShortTable::Cell::end);
  return cell == source.cells.end() || cell->tree < 0 ? std::nullopt
                                                      : std::optional{Header{cell->tree}};
}

std::optional<Hop> step(const ShortTable& table, const Header& header, const ShortLabel& target) {
  require_tree(header, std::min(count_of(table.forwarding.trees), count_of(target.timestamps)));
  return step_towards(table.forwarding.trees[header.tree], header, target.timestamps[header.tree]);
}

// The cases are those of section 6.1.
std::optional<Hop> step_towards(const TreeTable& table, const Header& header, int goal) {
  const auto hop = [&](Port port, std::optional<Port> hint = {}) {
    return Hop{port, {header.tree, hint}};
  };
  if (goal == table.own.first) return std::nullopt;  // Case 0.

  if (table.own.holds(goal) && !table.children.empty()) {
    if (const auto port = port_towards(table.children, goal)) return hop(*port);  // Case 1a.
    return hop(header.hint.value_or(table.children[0].port));                     // Cases 1b, 1c.
  }
  if (!table.parent) throw InputError{"the target is not in this vertex's tree"};
  // Case 2a. A target among the earlier siblings is also left to the parent: the paper would send
  // the packet on to ever heavier later ones.
  if (!table.parent->subtree.holds(goal) || goal < table.own.first || table.siblings.empty()) {
    return hop(table.parent->port);
  }
  // Cases 2b and 2c.
  return hop(table.parent->port,
             port_towards(table.siblings, goal).value_or(table.siblings[0].port));
}

}  // namespace spancover::routing
