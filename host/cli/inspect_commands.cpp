// info and verify.
#include <cmath>

#include <spancover/detail/scheduler.hpp>
#include <spancover/selftest.hpp>
#include <spancover/verify.hpp>
#include <spancover/version.hpp>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "io/files/file.hpp"

namespace spancover::cli {
namespace {

Summary describe_points(const Points& points) {
  const PointSummary box = summarise(points);
  return {{"vertices", box.finite},
          {"distinct", box.distinct},
          {"dimension", points.dimension()},
          {"bbox_min", box.lowest},
          {"bbox_max", box.highest}};
}

/// As the complete graph that it is.
Summary describe_table(const Points& table) {
  double weight = 0;
  for (Vertex u = 0; u < table.size(); ++u) {
    for (const double entry : table.row(u).subspan(u)) weight += entry;
  }
  return {{"vertices", table.size()},
          {"edges", std::int64_t{table.size()} * (table.size() - 1) / 2},
          {"components", 1},
          {"weight", weight}};
}

Summary describe_graph(const Graph& graph) {
  return {{"vertices", graph.vertex_count},
          {"edges", graph.edges.size()},
          {"components", component_count(graph)},
          {"weight", total_weight(graph)}};
}

Summary describe_dataset(const Dataset& dataset, const WarningCallback& warn) {
  Summary summary = describe_reading(dataset);
  summary["records"] = dataset.records;
  if (const auto* points = std::get_if<Points>(&dataset.input)) {
    summary.update(points->metric() == Metric::matrix
                       ? describe_table(*points)
                       : describe_points(dataset.as_written.value_or(*points)));
    if (points->metric() == Metric::geodesic) {
      const Graph& surface = *graph_of(dataset.input);
      const auto lines = std::ranges::count_if(
          points->faces(), [](const Triangle& face) { return face[1] == face[2]; });
      if (lines > 0) summary["lines"] = lines;
      summary.update({{"faces", std::ssize(points->faces()) - lines},
                      {"edges", surface.edges.size()},
                      {"components", component_count(surface)}});
    }
  } else {
    summary.update(describe_graph(std::get<Graph>(dataset.input)));
  }
  summary["doubling_dimension"] =
      std::round(10 * estimate_doubling_dimension(dataset.input, warn)) / 10;
  return summary;
}

int report(const Verdict& verdict, double stretch, const VertexIds& ids, Console& console) {
  // JSON has no number for that.
  const auto or_inf = [](double value) {
    return std::isinf(value) ? Summary("inf") : Summary(value);
  };
  Summary summary{{"holds", verdict.holds},
                  {"stretch", stretch},
                  {"worst_stretch", or_inf(verdict.worst_stretch)},
                  {"mean_stretch", or_inf(verdict.mean_stretch)}};
  if (verdict.worst_u != no_vertex)
    summary["worst_pair"] = Summary::array(
        {describe_vertex(ids, verdict.worst_u), describe_vertex(ids, verdict.worst_v)});
  summary["pairs"] = verdict.pairs;
  summary["every_pair"] = verdict.tried_every_pair;
  summary["tried"] =
      verdict.tried_every_pair ? "every pair" : "a sample, which is no proof; see --every-pair";
  console.finish(summary);
  return verdict.holds ? 0 : 1;
}

}  // namespace

int run_info(const Arguments& arguments) {
  Console console{arguments};
  const auto content = arguments.tiles.size() > 1 ? read_tiles(arguments.tiles, console.reading())
                                                  : read_any(arguments.input, console.reading());
  if (const auto* dataset = std::get_if<Dataset>(&content)) {
    console.finish(describe_dataset(*dataset, console.options().warn));
    return 0;
  }
  Summary summary{{"format", "spc"}};
  summary.update(describe_cover(std::get<TreeCover>(content)));
  summary.erase(
      "backend");  // A file does not say where it was built, so that its bytes are the same.
  console.finish(summary);
  return 0;
}

int run_verify(const Arguments& arguments) {
  Console console{arguments};
  const Options given = console.options();
  VerifyOptions options{
      .seed = given.seed, .threads = given.threads, .progress = given.progress, .warn = given.warn};
  if (arguments.every_pair) options.every_pair_up_to = std::numeric_limits<Vertex>::max();
  if (!arguments.edges.empty()) {
    const Input input = read_dataset(arguments.input, console.reading()).input;
    const Graph spanner = read_edges(arguments.edges, input);
    const Verdict verdict =
        io::naming(arguments.edges, [&] { return verify(input, spanner, given.stretch, options); });
    return report(verdict, given.stretch, ids_of(input), console);
  }
  TreeCover cover = load_tree_cover(arguments.input);
  if (arguments.has_stretch) {
    cover = {cover.input(),
             cover.spanner(),
             given.stretch,
             {cover.parents().begin(), cover.parents().end()}};
  }
  const Verdict verdict = io::naming(arguments.input, [&] { return verify(cover, options); });
  return report(verdict, cover.stretch(), cover.spanner().ids, console);
}

int run_selftest(const Arguments& arguments) {
  Console console{arguments};
  const Options options = console.options();
  const auto tell = [&](const SelfTestCase& each) {
    console.tell(fmt::format("{}, {} points: {}; GPU {:.3f} s, CPU {:.3f} s", each.input,
                             each.points, each.agrees ? "agrees" : "DIFFERS", each.gpu_seconds,
                             each.cpu_seconds));
  };
  const SelfTest result = self_test(arguments.quick, options.progress, options.warn, tell);
  Summary cases = Summary::array();
  for (const SelfTestCase& each : result.cases) {
    cases.push_back({{"input", each.input},
                     {"points", each.points},
                     {"agrees", each.agrees},
                     {"cpu_seconds", each.cpu_seconds},
                     {"gpu_seconds", each.gpu_seconds},
                     {"peak_device_bytes", each.peak_device_bytes}});
  }
  console.finish({{"version", version},
                  {"card", result.card},
                  {"cpu_threads", parallel::thread_count()},
                  {"cases", cases},
                  {"agrees", result.agrees}});
  return result.agrees ? 0 : 1;
}

}  // namespace spancover::cli
