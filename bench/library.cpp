// Measurements that the command line cannot make. Each prints one JSON object.
//   bench_library oracle COVER     queries on one thread, beside Boost's Dijkstra
//   bench_library random COVER     the worst stretch of as many random shortest-path trees
//   bench_library routing COVER    the sizes of labels and tables
//   bench_library short COVER      the same for short labels, on a sample of tables
//   bench_library searches FILE    the two searches of a graph in vector lanes, at both jobs
//   bench_library points FILE NPY  no measurement: converts points for a rival
//   bench_library read FILE        reading speed
#include <fmt/format.h>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/dijkstra_shortest_paths.hpp>
#include <spancover/spancover.hpp>

#include "core/random.hpp"
#include "core/range.hpp"
#include "graph/bundle.hpp"
#include "proof/cluster_tree.hpp"
#include "timing.hpp"

namespace {

using namespace spancover;
using BoostGraph =
    boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property,
                          boost::property<boost::edge_weight_t, double>>;

BoostGraph to_boost(const Graph& graph) {
  BoostGraph result(graph.vertex_count);
  for (const auto& [u, v, weight] : graph.edges) boost::add_edge(u, v, weight, result);
  return result;
}

/// Boost ends a search early by an exception.
struct Arrived {};
struct StopAt : boost::default_dijkstra_visitor {
  std::size_t target = 0;
  void examine_vertex(std::size_t vertex, const BoostGraph& /*graph*/) const {
    if (vertex == target) throw Arrived{};
  }
};

void measure_oracle(const TreeCover& cover) {
  constexpr int queries = 1'000'000;
  constexpr int searches = 300;
  Random random{1};
  std::vector<Vertex> us(queries);
  std::vector<Vertex> vs(queries);
  for (auto* ends : {&us, &vs})
    std::ranges::generate(*ends, [&] { return random.below(cover.vertex_count()); });
  const DistanceOracle oracle{cover};
  std::vector<double> answers;
  const double batch = seconds_for([&] { answers = oracle.distances(us, vs, 1); });
  const double singly = seconds_for([&] {
    for (int i = 0; i < queries; ++i) answers[i] = oracle.distance(us[i], vs[i]);
  });
  constexpr int paths = 20'000;
  const double with_paths = seconds_for([&] {
    for (int i = 0; i < paths; ++i) static_cast<void>(oracle.path(us[i], vs[i]));
  });
  const int sources = 1 + queries / cover.vertex_count();
  const double by_rows = seconds_for([&] {
    for (int i = 0; i < sources; ++i) static_cast<void>(oracle.distances_from(us[i], 1));
  });
  const double in_block = seconds_for([&] {
    static_cast<void>(
        oracle.distance_block(std::span{us}.first(1000), std::span{vs}.first(1000), 1));
  });

  const Graph* input = graph_of(cover.input());
  const BoostGraph graph = to_boost(input != nullptr ? *input : cover.spanner());
  std::vector<double> distances(cover.vertex_count());
  double stretches = 0;
  const double searching = seconds_for([&] {
    for (int i = 0; i < searches; ++i) {
      try {
        const StopAt stop{{}, static_cast<std::size_t>(vs[i])};
        boost::dijkstra_shortest_paths(graph, us[i],
                                       boost::distance_map(distances.data()).visitor(stop));
      } catch (const Arrived&) {
        stretches += us[i] == vs[i] ? 1 : answers[i] / distances[vs[i]];
      }
    }
  });
  fmt::print(
      R"({{"batch µs": {}, "single µs": {}, "row µs": {}, "block µs": {}, "path µs": {}, "Dijkstra µs": {}, "mean stretch": {}, "bytes a vertex and tree": {}}})"
      "\n",
      1e6 * batch / queries, 1e6 * singly / queries, 1e6 * by_rows / sources / cover.vertex_count(),
      in_block, 1e6 * with_paths / paths, 1e6 * searching / searches, stretches / searches,
      static_cast<double>(oracle.bytes()) / static_cast<double>(cover.parents().size()));
}

void measure_random_trees(const TreeCover& cover) {
  const BoostGraph graph = to_boost(cover.spanner());
  Random random{1};
  std::vector<Vertex> parents;
  std::vector<std::size_t> before(cover.vertex_count());
  for (int tree = 0; tree < cover.size(); ++tree) {
    const Vertex root = random.below(cover.vertex_count());
    boost::dijkstra_shortest_paths(graph, root, boost::predecessor_map(before.data()));
    for (Vertex v = 0; v < cover.vertex_count(); ++v)
      parents.push_back(v == root ? no_vertex : static_cast<Vertex>(before[v]));
  }
  const TreeCover rival{cover.input(), cover.spanner(), cover.stretch(), parents};
  fmt::print(R"({{"our worst stretch": {}, "random trees' worst": {}}})"
             "\n",
             verify(cover).worst_stretch, verify(rival).worst_stretch);
}

void measure_routing(const TreeCover& cover) {
  const routing::Sizes sizes = routing::Scheme{cover}.sizes();
  fmt::print(R"({{"label max": {}, "label mean": {:.0f}, "table max": {}, "table mean": {:.0f}}})"
             "\n",
             sizes.largest_label_bits, sizes.mean_label_bits, sizes.largest_table_bits,
             sizes.mean_table_bits);
}

void measure_short_routing(const TreeCover& cover) {
  constexpr int samples = 500;
  const routing::ShortScheme scheme{cover};
  std::size_t label = 0;
  std::size_t table = 0;
  Random random{1};
  const double seconds = seconds_for([&] {
    for (int i = 0; i < samples; ++i) {
      const Vertex vertex = random.below(cover.vertex_count());
      label = std::max(label, 8 * to_bytes(scheme.label(vertex)).size());
      table = std::max(table, 8 * to_bytes(scheme.table(vertex)).size());
    }
  });
  fmt::print(R"({{"label max": {}, "table max": {}, "ms a table": {}}})"
             "\n",
             label, table, 1e3 * seconds / samples);
}

/// From 256 neighbouring sources to themselves, as demands ask, and to all vertices, as the check
/// of all pairs does.
void measure_searches(const std::filesystem::path& path) {
  Graph graph = simplify(*graph_of(read_dataset(path).input));
  const std::vector<Vertex> order = cluster_graph(graph).order;
  std::vector<Vertex> place(order.size());
  for (Vertex i = 0; i < graph.vertex_count; ++i) place[order[i]] = i;
  for (auto& [u, v, weight] : graph.edges) std::tie(u, v) = std::pair{place[u], place[v]};
  const Elimination eliminated{graph.vertex_count, graph.edges};
  constexpr int size = 256;
  const int runs = graph.vertex_count / size;
  const auto milliseconds = [&](auto bundle, bool reaches_all) {
    std::vector<Range> sources(bundle.width);
    return 1e3 / runs * seconds_for([&] {
             for (Vertex first = 0; first < runs * size; first += bundle.width) {
               const Vertex run = first / size * size;
               if (first == run) bundle.centre_on(run + size / 2);
               for (int i = 0; i < bundle.width; ++i) sources[i] = {first + i, first + i + 1};
               bundle.start(sources);
               const Range targets =
                   reaches_all ? Range{0, graph.vertex_count} : Range{run, run + size};
               for (Vertex target = targets.first; target < targets.end; ++target) bundle[target];
             }
           });
  };
  const WholeLengths whole{WholeLengths::longest / total_weight(graph)};
  fmt::print(R"({{"exact, near ms": {}, "exact, all ms": {}, "whole, all ms": {}}})"
             "\n",
             milliseconds(Bundle<ExactLengths>{eliminated}, false),
             milliseconds(Bundle<ExactLengths>{eliminated}, true),
             milliseconds(Bundle<WholeLengths>{eliminated, whole}, true));
}

void measure_reading(const std::filesystem::path& path) {
  const double megabytes = static_cast<double>(std::filesystem::file_size(path)) / 1e6;
  fmt::print(R"({{"MB": {}, "MB/s": {}}})"
             "\n",
             megabytes, megabytes / seconds_for([&] { read_dataset(path); }));
}

}  // namespace

int main(int count, char** words) try {
  const std::string_view job = count >= 3 ? words[1] : "";
  if (job == "oracle") {
    measure_oracle(load_tree_cover(words[2]));
  } else if (job == "random") {
    measure_random_trees(load_tree_cover(words[2]));
  } else if (job == "routing") {
    measure_routing(load_tree_cover(words[2]));
  } else if (job == "short") {
    measure_short_routing(load_tree_cover(words[2]));
  } else if (job == "searches") {
    measure_searches(words[2]);
  } else if (job == "points" && count == 4) {
    write_points(read_points(words[2]), words[3]);
  } else if (job == "read") {
    measure_reading(words[2]);
  } else {
    throw std::invalid_argument{
        "usage: bench_library (oracle | random | routing | short | searches | read) FILE"};
  }
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
