// nearest, within, sample, distances, and the table of query.
#include <spancover/draw.hpp>
#include <spancover/oracle.hpp>
#include <spancover/searches.hpp>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/row_writer.hpp"
#include "core/numbers.hpp"
#include "core/task.hpp"
#include "io/dataset/names.hpp"
#include "io/files/file.hpp"
#include "io/writers/write.hpp"

namespace spancover::cli {
namespace {

using NameCheck = std::string (*)(const std::filesystem::path&);

Input read_searched(const Arguments& arguments, Console& console) {
  const auto content = read_any(arguments.input, console.reading());
  const auto* dataset = std::get_if<Dataset>(&content);
  return dataset != nullptr ? dataset->input : std::get<TreeCover>(content).input();
}

/// The arguments with standard output for a missing file, which is checked before the long work.
Arguments with_output(Arguments arguments, NameCheck check = io::require_table_format) {
  if (arguments.output.empty()) arguments.output = "-";
  check(arguments.output);
  for (const std::string& input : {arguments.input, arguments.sources, arguments.targets,
                                   arguments.reading.coordinates.string()}) {
    Arguments reader;
    reader.input = input;
    require_output(reader, arguments.output);
  }
  return arguments;
}

/// What the searches of a graph share.
class SearchCommand {
 public:
  explicit SearchCommand(const Arguments& given, NameCheck check = io::require_table_format)
      : arguments{with_output(given, check)},
        console{arguments},
        input{read()},
        search{*graph_of(input)} {}

  [[nodiscard]] std::vector<Vertex> sources() {
    return read_vertices(arguments.sources, input, console.reading());
  }
  [[nodiscard]] SearchOptions options() {
    return {arguments.options.threads, console.options().progress};
  }
  [[nodiscard]] RowWriter<double> writer(const std::vector<std::string>& names,
                                         std::size_t rows) const {
    return {arguments.output, ids_of(input), names, rows};
  }

  int finish(Summary summary) {
    summary["vertices"] = vertex_count(input);
    if (arguments.output != "-" || arguments.json) console.finish(summary);
    return 0;
  }

  Arguments arguments;
  Console console;
  Input input;
  GraphSearch search;

 private:
  Input read() {
    Input own = read_searched(arguments, console);
    if (io::extension_of(arguments.output) == ".ply") {
      if (places_of(own) == nullptr)
        throw InputError{"a .ply file needs places; see `coordinates`, or write .svg"};
      io::require_edge_format(arguments.output, places_of(own));
    }
    io::naming(arguments.input, [&] {
      if (const auto* points = std::get_if<Points>(&own))
        surface_graph(*points, console.options().warn, console.options().progress);
      if (graph_of(own) == nullptr) throw InputError{"this cover has no graph to search"};
    });
    return own;
  }
};

}  // namespace

int run_nearest(const Arguments& arguments) {
  SearchCommand command{arguments, io::require_cell_name};
  const std::vector<Vertex> sources = command.sources();
  const NearestSources nearest = command.search.nearest_of(sources, command.options());
  const std::string format = io::extension_of(arguments.output);
  if (format == ".ply") {
    write_cells(*places_of(command.input), nearest.sources, arguments.output);
  } else if (format == ".svg") {
    io::OutputFile out{arguments.output};
    out.write(draw_cells(command.input, nearest.sources,
                         {.title = std::filesystem::path{arguments.input}.filename().string()}));
    out.commit();
  } else {
    auto out = command.writer({"vertex", "source", "distance"}, nearest.sources.size());
    for (Vertex vertex = 0; vertex < count_of(nearest.sources); ++vertex)
      out.add({vertex, nearest.sources[vertex]}, {&nearest.distances[vertex], 1});
    out.commit();
  }
  return command.finish(
      {{"sources", sources.size()}, {"unreached", std::ranges::count(nearest.sources, no_vertex)}});
}

int run_within(const Arguments& arguments) {
  SearchCommand command{arguments};
  const std::vector<Vertex> sources = command.sources();
  const Balls balls = command.search.within(sources, arguments.radius, command.options());
  auto out = command.writer({"source", "vertex", "distance"}, balls.vertices.size());
  for (std::size_t row = 0; row < sources.size(); ++row) {
    for (std::int64_t i = balls.offsets[row]; i < balls.offsets[row + 1]; ++i)
      out.add({sources[row], balls.vertices[i]}, {&balls.distances[i], 1});
  }
  out.commit();
  return command.finish({{"sources", sources.size()}, {"rows", balls.vertices.size()}});
}

int run_sample(const Arguments& arguments) {
  const Arguments own = with_output(arguments, io::require_point_name);
  Console console{own};
  const Input input = read_searched(own, console);
  const Points* places = places_of(input);
  const bool wants_points = io::is_among(io::require_point_name(own.output), " .xyz .ply .obj ");
  if (wants_points && (places == nullptr || places->metric() == Metric::matrix))
    throw InputError{own.output +
                     ": the input has no coordinates; see `coordinates`, or write .csv"};
  if (wants_points && io::extension_of(own.output) != ".xyz")
    io::require_edge_format(own.output, places);
  const Options options = console.options();
  const std::vector<Vertex> chosen = io::naming(own.input, [&] {
    if (const auto* points = std::get_if<Points>(&input);
        points != nullptr && points->metric() == Metric::geodesic)
      surface_graph(*points, options.warn, options.progress);
    const Vertex start =
        own.start.empty() ? no_vertex : find_vertex(ids_of(input), vertex_count(input), own.start);
    return farthest_points(input, own.count, start, {options.threads, options.progress},
                           options.warn);
  });
  if (wants_points) {
    std::vector<double> rows;
    for (const Vertex vertex : chosen)
      std::ranges::copy(places->row(vertex), std::back_inserter(rows));
    write_points({std::move(rows), places->dimension(), places->metric()}, own.output);
  } else {
    RowWriter<double> out{own.output, ids_of(input), {"vertex"}, chosen.size()};
    for (const Vertex vertex : chosen) out.add({vertex}, {});
    out.commit();
  }
  if (own.output != "-" || own.json)
    console.finish({{"rows", chosen.size()}, {"vertices", vertex_count(input)}});
  return 0;
}

int run_distances(const Arguments& arguments) {
  SearchCommand command{arguments};
  const auto listed = [&](const std::string& path) {
    return path.empty() ? numbers_below(vertex_count(command.input))
                        : read_vertices(path, command.input, command.console.reading());
  };
  const std::vector<Vertex> sources = listed(arguments.sources);
  const std::vector<Vertex> targets = listed(arguments.targets);
  const auto write = [&]<class Real>(Real /*kind*/) {
    // Sources are quicker the more of them go together, and each thread needs a bundle or two.
    const std::size_t step = std::max<std::size_t>(std::size_t{32} * parallel::thread_count(),
                                                   (std::size_t{1} << 25U) / (targets.size() + 1));
    write_distance_table<Real>(
        command.arguments.output, ids_of(command.input), sources, targets, step,
        [&](auto part, std::span<Real> block) {
          const double done = 1.0 * (part.data() - sources.data()) / count_of(sources);
          const auto show = [&](const Progress& now) {
            command.console.show(
                {now.phase, done + now.fraction * count_of(part) / count_of(sources)});
            return true;
          };
          command.search.fill_block(part, targets, block, {.progress = show});
        });
  };
  arguments.has_floats ? write(0.0F) : write(0.0);
  return command.finish({{"rows", sources.size()}, {"columns", targets.size()}});
}

int run_distance_table(const Arguments& arguments) {
  const Arguments own = with_output(arguments);
  Console console{own};
  const TreeCover cover = load_tree_cover(own.input);
  const std::vector<Vertex> sources = read_vertices(own.sources, cover.input(), console.reading());
  const std::vector<Vertex> targets = read_vertices(own.targets, cover.input(), console.reading());
  const DistanceOracle oracle{cover};
  const std::size_t step = 1 + (std::size_t{1} << 20U) / (targets.size() + 1);
  write_distance_table<double>(own.output, cover.spanner().ids, sources, targets, step,
                               [&](auto part, std::span<double> block) {
                                 std::ranges::copy(oracle.distance_block(part, targets),
                                                   block.begin());
                               });
  if (own.output != "-" || own.json)
    console.finish({{"rows", sources.size()}, {"columns", targets.size()}});
  return 0;
}

}  // namespace spancover::cli
