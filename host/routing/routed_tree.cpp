#include "routing/routed_tree.hpp"

#include <algorithm>

namespace spancover::routing {

RoutedTree::RoutedTree(const Adjacency& spanner, std::span<const Edge> edges,
                       std::span<const Vertex> parents, double slack)
    : timestamps_(parents.size()) {
  number(spanner, parents);
  choose_known(edges, slack);
  decompose();
}

void RoutedTree::number(const Adjacency& spanner, std::span<const Vertex> parents) {
  nodes_.reserve(parents.size());
  std::vector<Arc> stack;
  for (Vertex root = 0; root < count_of(parents); ++root) {
    if (parents[root] == no_vertex) stack.push_back({root, -1, 0});
    while (!stack.empty()) {
      const Arc down = stack.back();
      stack.pop_back();
      timestamps_[down.head] = count_of(nodes_);
      nodes_.push_back(
          {down.head, down.edge < 0 ? -1 : timestamps_[parents[down.head]], 1, down.edge});
      const std::ptrdiff_t first = std::ssize(stack);
      for (const Arc& arc : spanner[down.head]) {
        if (parents[arc.head] == down.head) stack.push_back(arc);
      }
      std::sort(stack.begin() + first, stack.end(), [](const Arc& a, const Arc& b) {
        return a.weight > b.weight || (a.weight == b.weight && a.head > b.head);
      });
    }
  }
  for (int i = count_of(nodes_) - 1; i >= 0; --i) {
    if (nodes_[i].parent >= 0) nodes_[nodes_[i].parent].size += nodes_[i].size;
  }
}

// On its way to child z, a packet visits the children up to z - beta and comes back from each. This
// takes the least beta for which those visits add up to at most the slack times the edge to z.
void RoutedTree::choose_known(std::span<const Edge> edges, double slack) {
  std::vector<double> weights;
  for (int own = 0; own < count_of(nodes_); ++own) {
    weights.clear();
    for (int child = own + 1; child < end(own); child = end(child)) {
      weights.push_back(edges[nodes_[child].edge].weight);
    }
    int affordable = 0;
    double detours = 0;
    for (int z = 0; z < count_of(weights); ++z) {
      while (slack > 0 && affordable < z &&
             detours + 2 * weights[affordable] <= slack * weights[z]) {
        detours += 2 * weights[affordable++];
      }
      nodes_[own].known = std::max(nodes_[own].known, z + 1 - affordable);
    }
  }
}

// A piece is a subtree less the subtrees of centroids already taken, so it is found by walking the
// timestamps and jumping over those.
void RoutedTree::decompose() {
  struct Piece {
    int top;
    int separator;
  };
  std::vector<Piece> pieces;
  for (int root = 0; root < count_of(nodes_); root = end(root)) pieces.push_back({root, -1});
  std::vector<int> sizes(nodes_.size(), 1);  // 0 marks a centroid that is taken.
  std::vector<int> members;
  while (!pieces.empty()) {
    const Piece piece = pieces.back();
    pieces.pop_back();
    members.clear();
    for (int at = piece.top; at < end(piece.top); at = sizes[at] == 0 ? end(at) : at + 1) {
      if (sizes[at] == 0) continue;
      members.push_back(at);
      sizes[at] = 1;
    }
    // The last vertex that has more than half the piece at or below it.
    int i = count_of(members) - 1;
    for (; 2 * sizes[members[i]] <= count_of(members); --i) {
      sizes[nodes_[members[i]].parent] += sizes[members[i]];
    }
    const int centroid = members[i];
    sizes[centroid] = 0;
    nodes_[centroid].separator = piece.separator;
    if (centroid != piece.top) pieces.push_back({piece.top, centroid});
    for (int child = centroid + 1; child < end(centroid); child = end(child)) {
      if (sizes[child] != 0) pieces.push_back({child, centroid});
    }
  }
}

}  // namespace spancover::routing
