#include "transport/flow.hpp"

#include <lemon/network_simplex.h>
#include <lemon/static_graph.h>

#include <algorithm>
#include <cmath>
#include <spancover/error.hpp>

#include "graph/adjacency.hpp"

namespace spancover {

Flow find_cheapest_flow(const Graph& graph, std::span<const Units> surplus) {
  using Digraph = lemon::StaticDigraph;
  const Adjacency lists{graph};
  std::vector<std::pair<int, int>> ends;
  std::vector<double> lengths;
  for (Vertex tail = 0; tail < graph.vertex_count; ++tail) {
    for (const Arc& arc : lists[tail]) {
      ends.emplace_back(tail, arc.head);
      lengths.push_back(arc.weight);
    }
  }
  Digraph digraph;
  digraph.build(graph.vertex_count, ends.begin(), ends.end());

  // The solver wants whole costs, and no sum of them may overflow. They are rounded down.
  const int exponent = 58 - std::ilogb(std::max(total_weight(graph), 0x1p-1000));
  Digraph::ArcMap<std::int64_t> costs{digraph};
  Digraph::NodeMap<Units> supplies{digraph};
  for (int i = 0; i < count_of(ends); ++i) {
    costs[Digraph::arc(i)] = static_cast<std::int64_t>(std::ldexp(lengths[i], exponent));
  }
  for (Vertex v = 0; v < graph.vertex_count; ++v) supplies[Digraph::node(v)] = surplus[v];
  lemon::NetworkSimplex<Digraph, Units, std::int64_t> solver{digraph};
  if (solver.costMap(costs).supplyMap(supplies).run() != decltype(solver)::OPTIMAL) {
    throw Error{"no flow joins the two clouds"};
  }

  Flow flow;
  long double cost = 0;
  for (int i = 0; i < count_of(ends); ++i) {
    const Units units = solver.flow(Digraph::arc(i));
    if (units > 0) flow.moves.push_back({ends[i].first, ends[i].second, units});
    cost += static_cast<long double>(units) * static_cast<long double>(costs[Digraph::arc(i)]);
  }
  flow.least_cost = static_cast<double>(std::ldexp(cost, -exponent));
  for (Vertex v = 0; v < graph.vertex_count; ++v) {
    const std::int64_t price =
        solver.potential(Digraph::node(0)) - solver.potential(Digraph::node(v));
    flow.prices.push_back(std::ldexp(static_cast<double>(price), -exponent));
  }
  return flow;
}

// Each way uses up a move, a surplus or a deficit, so there are at most as many as those.
std::vector<Move> join_moves(std::vector<Move> moves, std::vector<Units> surplus) {
  std::ranges::stable_sort(moves, {}, &Move::from);
  std::vector<int> next(surplus.size());
  for (int i = count_of(moves) - 1; i >= 0; --i) next[moves[i].from] = i;

  std::vector<Move> ways;
  std::vector<Move*> taken;
  for (Vertex source = 0; source < count_of(surplus); ++source) {
    while (surplus[source] > 0) {
      Move way{source, source, surplus[source]};
      for (taken.clear(); surplus[way.to] >= 0; way.to = taken.back()->to) {
        while (moves[next[way.to]].units == 0) ++next[way.to];
        taken.push_back(&moves[next[way.to]]);
        way.units = std::min(way.units, taken.back()->units);
      }
      way.units = std::min(way.units, -surplus[way.to]);
      for (Move* move : taken) move->units -= way.units;
      surplus[source] -= way.units;
      surplus[way.to] += way.units;
      ways.push_back(way);
    }
  }
  return ways;
}

}  // namespace spancover
