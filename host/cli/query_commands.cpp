// query and route.
#include <fmt/compile.h>

#include <cmath>
#include <spancover/detail/scheduler.hpp>
#include <spancover/short_routing.hpp>
#include <spancover/surface.hpp>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "io/files/file.hpp"
#include "io/text/dialect.hpp"
#include "io/writers/write.hpp"

namespace spancover::cli {
namespace {

const Points& points_to_snap_to(const TreeCover& cover) {
  const Points* points = places_of(cover.input());
  if (points == nullptr)
    throw InputError{"the cover has no coordinates; give ids, or build it with `coordinates`"};
  return *points;
}

Vertex find_end(const TreeCover& cover, const std::string& text, bool snaps,
                const WarningCallback& warn) {
  const VertexIds& ids = cover.spanner().ids;
  const bool may_be_name =
      !ids.names().empty() && (ids.places() == nullptr || ids.find_name(text) != no_vertex);
  if (!snaps && (text.find(',') == std::string::npos || may_be_name))
    return find_vertex(ids, cover.vertex_count(), text);
  io::Words fields;
  io::split_fields(text, ',', fields);
  std::vector<double> place;
  for (const std::string_view field : fields) {
    const auto value = io::parse_number(field);
    if (!value) throw InputError{io::quote(text) + " is not a list of coordinates"};
    place.push_back(*value);
  }
  const PointLocator locator{points_to_snap_to(cover)};
  // The other call refuses a wrong number of coordinates.
  return std::ssize(place) == points_to_snap_to(cover).dimension()
             ? locator.snap(place, warn).vertices[0]
             : locator.nearest(place);
}

VertexPairs asked_pairs(const Arguments& arguments, const TreeCover& cover) {
  Console console{arguments};
  const ReadOptions reading = console.reading();
  if (!arguments.pairs.empty()) {
    return arguments.snap ? read_snapped_pairs(arguments.pairs, points_to_snap_to(cover), reading)
                          : read_pairs(arguments.pairs, cover.input(), reading);
  }
  if (arguments.ends.size() != 2) throw InputError{"give two vertices, or --pairs FILE"};
  return io::naming(arguments.input, [&] {
    return VertexPairs{{find_end(cover, arguments.ends[0], arguments.snap, reading.warn)},
                       {find_end(cover, arguments.ends[1], arguments.snap, reading.warn)}};
  });
}

/// What is printed for a pair.
struct Line {
  double length = 0;
  std::optional<int> tree{};
  std::optional<std::vector<Vertex>> vertices{};
};

void append_text(std::string& text, const VertexIds& ids, Vertex u, Vertex v, const Line& line) {
  const auto out = std::back_inserter(text);
  const auto name = [&](Vertex vertex) { return io::as_field(ids, vertex, ' '); };
  fmt::format_to(out, FMT_COMPILE("{} {} {}"), name(u), name(v), line.length);
  if (line.tree) fmt::format_to(out, " {}", *line.tree);
  for (const Vertex vertex : line.vertices.value_or(std::vector<Vertex>{})) {
    fmt::format_to(out, FMT_COMPILE(" {}"), name(vertex));
  }
  text += '\n';
}

Summary to_json(const VertexIds& ids, Vertex u, Vertex v, const Line& line) {
  Summary entry{
      {"u", describe_vertex(ids, u)}, {"v", describe_vertex(ids, v)}, {"distance", line.length}};
  if (std::isinf(line.length)) entry["distance"] = "inf";
  if (line.tree) entry["tree"] = *line.tree;
  if (line.vertices) {
    entry["path"] = Summary::array();
    for (const Vertex vertex : *line.vertices)
      entry["path"].push_back(describe_vertex(ids, vertex));
  }
  return entry;
}

/// Prints `line_of(i)` for each pair, in order. Pieces of a batch are worked out side by side.
template <class F>
void print_lines(const Arguments& arguments, const VertexIds& ids, const VertexPairs& pairs,
                 F line_of) {
  const std::size_t count = pairs.us.size();
  if (arguments.json) {
    Summary answers = Summary::array();
    for (std::size_t i = 0; i < count; ++i)
      answers.push_back(to_json(ids, pairs.us[i], pairs.vs[i], line_of(i)));
    return Console{arguments}.finish({{"answers", answers}});
  }
  constexpr std::size_t piece = 256;
  std::vector<std::string> texts(256);
  io::OutputFile out{"-"};
  for (std::size_t first = 0; first < count; first += piece * texts.size()) {
    parallel::for_each(texts.size(), [&](std::size_t part) {
      texts[part].clear();
      for (std::size_t i = first + part * piece; i < std::min(count, first + (part + 1) * piece);
           ++i) {
        append_text(texts[part], ids, pairs.us[i], pairs.vs[i], line_of(i));
      }
    });
    for (const std::string& text : texts) out.write(text);
  }
  out.commit();
}

}  // namespace

int run_query(const Arguments& arguments) {
  if (!arguments.sources.empty()) return run_distance_table(arguments);
  if (!arguments.polyline_output.empty()) {
    require_output(arguments, arguments.polyline_output);
    io::require_polyline_name(arguments.polyline_output);
  }
  const TreeCover cover = load_tree_cover(arguments.input);
  const VertexPairs pairs = asked_pairs(arguments, cover);
  if (!arguments.polyline_output.empty()) {
    if (pairs.us.size() != 1) throw InputError{"--polyline writes the path of one pair"};
    const std::vector<Vertex> path = find_path(cover, pairs.us[0], pairs.vs[0]).vertices;
    if (path.empty()) throw InputError{"the two are not connected, so there is no line to write"};
    write_polyline(SurfaceTracer{points_to_snap_to(cover)}.trace(path), arguments.polyline_output);
  }
  // A climb takes about sqrt(n) steps in each tree, and an index n. A small index costs nothing.
  constexpr std::size_t small_index = 500'000;
  std::optional<DistanceOracle> oracle;
  if (cover.parents().size() <= small_index ||
      static_cast<double>(pairs.us.size()) > std::sqrt(cover.vertex_count()) / 4)
    oracle.emplace(cover);
  const auto answers =
      oracle ? oracle->query(pairs.us, pairs.vs) : std::vector<DistanceOracle::Answer>{};
  print_lines(arguments, cover.spanner().ids, pairs, [&](std::size_t i) {
    TreePath path = oracle ? TreePath{answers[i].distance, answers[i].tree}
                           : find_path(cover, pairs.us[i], pairs.vs[i]);
    if (oracle && arguments.with_path)
      path.vertices = oracle->path_in(std::max(path.tree, 0), pairs.us[i], pairs.vs[i]);
    Line line{path.distance};
    if (arguments.with_tree) line.tree = path.tree;
    if (arguments.with_path) line.vertices = std::move(path.vertices);
    return line;
  });
  return 0;
}

int run_route(const Arguments& arguments) {
  const TreeCover cover = load_tree_cover(arguments.input);
  const VertexPairs pairs = asked_pairs(arguments, cover);
  const auto print_routes = [&](const auto& scheme) {
    print_lines(arguments, cover.spanner().ids, pairs, [&](std::size_t i) {
      routing::Route route = scheme.route(pairs.us[i], pairs.vs[i]);
      return Line{route.length, {}, std::move(route.vertices)};
    });
  };
  const routing::SchemeOptions options{.slack = arguments.slack};
  arguments.has_short_labels ? print_routes(routing::ShortScheme{cover, options})
                             : print_routes(routing::Scheme{cover, options});
  return 0;
}

}  // namespace spancover::cli
