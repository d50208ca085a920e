#pragma once

#include <array>
#include <spancover/routing.hpp>

#include "routing/routed_tree.hpp"

namespace spancover::routing {

/// One decision within a tree, for the target with the timestamp `goal` there.
std::optional<Hop> step_towards(const TreeTable& table, const Header& header, int goal);

/// What both schemes share: the ports, and the forwarding within each tree.
class Forwarder {
 public:
  Forwarder(const TreeCover& cover, const SchemeOptions& options);

  [[nodiscard]] Vertex size() const { return spanner_.size(); }
  [[nodiscard]] std::span<const RoutedTree> trees() const { return trees_; }
  [[nodiscard]] Table table(Vertex vertex) const;
  /// Throws InputError if there is no such vertex or port.
  [[nodiscard]] const Arc& follow(Vertex vertex, Port wanted) const;
  [[nodiscard]] Route forward(Vertex source, Header header, int goal) const;

 private:
  void assign_ports(Vertex vertex, const SchemeOptions& options);
  [[nodiscard]] Port port(Vertex at, int edge) const;
  [[nodiscard]] std::vector<TreeTable::Branch> branches(const RoutedTree& tree, int parent,
                                                        int child) const;
  [[nodiscard]] TreeTable table(const RoutedTree& tree, Vertex vertex) const;

  TreeCover cover_;
  Adjacency spanner_;
  std::vector<std::array<Port, 2>> ports_;  ///< At each edge's lower and higher end.
  std::vector<RoutedTree> trees_;
};

}  // namespace spancover::routing
