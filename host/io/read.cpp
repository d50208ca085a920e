#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "core/task.hpp"
#include "io/clouds/clouds.hpp"
#include "io/clouds/npy.hpp"
#include "io/detect/detect.hpp"
#include "io/files/file.hpp"
#include "io/graphs/graphs.hpp"
#include "io/tables/tables.hpp"
#include "io/uses/tiles.hpp"
#include "io/uses/vertices.hpp"

namespace spancover {
namespace {

struct Format {
  std::string_view name;
  std::string_view alias;
  Dataset (*read)(const io::Source&);
  bool is_binary = false;
};

constexpr std::array<Format, 22> formats{{
    {"text", "txt", io::read_any_table},
    {"csv", "tsv", io::read_any_table},
    {"points", "xyz", io::read_point_table},
    {"edges", "cedge", io::read_edge_table},
    {"ply", "", io::read_ply},
    {"pcd", "", io::read_pcd},
    {"las", "laz", io::read_las, true},
    {"npy", "", io::read_npy, true},
    {"kitti", "bin", io::read_floats, true},
    {"obj", "", io::read_obj},
    {"off", "coff", io::read_off},
    {"stl", "", io::read_stl, true},
    {"vtk", "", io::read_vtk, true},
    {"freesurfer", "", io::read_freesurfer, true},
    {"gifti", "gii", io::read_gifti},
    {"swc", "", io::read_swc},
    {"ptx", "", io::read_ptx},
    {"node", "", io::read_node},
    {"tsplib", "tsp", io::read_tsplib},
    {"dimacs", "gr", io::read_dimacs},
    {"tntp", "", io::read_tntp},
    {"mtx", "matrix-market", io::read_matrix_market},
}};

const Format& find_format(const std::string& name) {
  const auto* found = std::ranges::find_if(
      formats, [&](const Format& format) { return format.name == name || format.alias == name; });
  if (found == formats.end()) {
    throw InputError{fmt::format("unknown format {}; use {}", io::quote(name),
                                 fmt::join(input_formats(), ", "))};
  }
  return *found;
}

/// Outside tables no comma parts two fields, so each can become a point.
void take_commas_for_points(std::string& bytes, std::string_view format) {
  const std::string start = io::lower(std::string_view{bytes}.substr(0, 2048));
  const bool may_be_binary = io::is_among(format, " ply pcd vtk stl ");
  const bool says_text =
      start.find(format == "stl" ? "facet normal" : "ascii") != std::string::npos &&
      start.find('\0') == std::string::npos;
  if (may_be_binary ? says_text : io::is_among(format, " obj off ptx node tsplib dimacs tntp mtx "))
    std::ranges::replace(bytes, ',', '.');
}

/// A converter says what it guessed or left out in the comments of a PLY header.
void pass_on_notes(std::string_view bytes, const std::filesystem::path& path,
                   const ReadOptions& options) {
  constexpr std::string_view mark = "comment warning: ";
  for (io::Lines lines{bytes};
       bytes.starts_with("ply") && lines.next() && lines.line() != "end_header";) {
    if (lines.line().starts_with(mark))
      warn(options.warn, fmt::format("{}: {}", path.string(), lines.line().substr(mark.size())));
  }
}

/// `table_format` is what a table of text is taken for when nothing else tells.
std::variant<Dataset, TreeCover> parse_tile(std::string bytes, const std::filesystem::path& path,
                                            ReadOptions options, std::string_view table_format) {
  bytes = io::unpack(std::move(bytes));
  if (bytes.empty()) throw InputError{"byte 0: the file is empty"};
  std::string extension = io::extension_of(path);
  std::string name = io::lower(options.format);
  if (options.convert && (io::is_laz(bytes) || bytes.starts_with("ASTM-E57"))) {
    bytes = options.convert(io::is_laz(bytes) ? "laz" : "e57", bytes);
    pass_on_notes(bytes, path, options);
    name.clear();
  }
  if (name.empty()) {
    name = io::detect_format(bytes, extension);
    if (name == "text") name = table_format;
  } else if (name != "spc" && !find_format(name).is_binary) {
    bytes = io::decode_text(std::move(bytes));
    if (name == find_format(name).alias) extension = "." + name;
  }
  if (name == "spc") return tree_cover_from_bytes(bytes);

  const ReadOptions given = options;
  options = io::warning_of(path, options);
  const Format& format = find_format(name);
  if (options.decimal == DecimalMark::comma) take_commas_for_points(bytes, format.name);
  if (options.stride != 0 && format.name != "kitti")
    throw InputError{"`stride` is only for .bin files of bare floats"};
  if (options.transpose && !io::is_among(format.name, " text csv points npy mtx ")) {
    throw InputError{"`transpose` is only for arrays and tables of points"};
  }
  Dataset dataset = format.read({bytes, extension, io::lower(path.filename().string()), options});
  if (!options.coordinates.empty()) {
    auto* graph = std::get_if<Graph>(&dataset.input);
    if (graph == nullptr) throw InputError{"`coordinates` is for a graph, and these are points"};
    graph->ids = read_coordinates(options.coordinates, *graph, given);
  }
  if (dataset.format.empty()) dataset.format = format.name == "points" ? "text" : format.name;
  return dataset;
}

std::variant<Dataset, TreeCover> parse_any(std::string bytes, const std::filesystem::path& path,
                                           const ReadOptions& options,
                                           std::string_view table_format = "text") {
  auto any = parse_tile(std::move(bytes), path, options, table_format);
  if (auto* dataset = std::get_if<Dataset>(&any)) io::finish_dataset(*dataset, options);
  return any;
}

Dataset only_dataset(std::variant<Dataset, TreeCover> any) {
  if (auto* dataset = std::get_if<Dataset>(&any)) return std::move(*dataset);
  throw InputError{"byte 0: this is a cover, where points or a graph are expected"};
}

/// `table_format` also names what T is.
template <class T>
Dataset read_as(const std::filesystem::path& path, const ReadOptions& options,
                std::string_view table_format) {
  return io::naming(path, [&] {
    Dataset dataset = only_dataset(parse_any(io::read_file(path), path, options, table_format));
    if (std::holds_alternative<T>(dataset.input)) return dataset;
    throw InputError{
        fmt::format("header: this {} file does not hold {}", dataset.format, table_format)};
  });
}

/// The ends of each edge in a row, as positions.
std::vector<double> edge_ends(std::string bytes, const std::filesystem::path& path,
                              const Input& input) {
  const std::string format = io::detect_format(bytes, io::extension_of(path));
  if (format == "ply") return io::read_ply_edges(bytes);
  if (format == "obj") return io::read_obj_edges(bytes);
  if (format == "npy") {
    io::Array array = io::parse_npy(bytes);
    if (array.width != 2)
      throw InputError{fmt::format("header: edges have 2 columns, not {}", array.width)};
    return std::move(array.values);
  }
  std::vector<double> ends;
  if (format == "mtx" || format == "dimacs") {
    const Dataset dataset = find_format(format).read({bytes, "", "", {}});
    for (const Edge& edge : std::get<Graph>(dataset.input).edges)
      ends.insert(ends.end(), {1.0 * edge.u, 1.0 * edge.v});
    return ends;
  }
  const auto [us, vs] = io::parse_pairs(bytes, input, {}, true);
  for (std::size_t i = 0; i < us.size(); ++i) ends.insert(ends.end(), {1.0 * us[i], 1.0 * vs[i]});
  return ends;
}

}  // namespace

std::vector<std::string_view> input_formats() {
  std::vector<std::string_view> names(formats.size());
  std::ranges::transform(formats, names.begin(), &Format::name);
  return names;
}

std::variant<Dataset, TreeCover> read_any(const std::filesystem::path& path,
                                          const ReadOptions& options) {
  return io::naming(path, [&] { return parse_any(io::read_file(path), path, options); });
}

Dataset parse_dataset(std::string bytes, const std::string& name, const ReadOptions& options) {
  return io::naming(name, [&] { return only_dataset(parse_any(std::move(bytes), name, options)); });
}

Dataset read_dataset(const std::filesystem::path& path, const ReadOptions& options) {
  return parse_dataset(io::naming(path, [&] { return io::read_file(path); }), path.string(),
                       options);
}

Dataset read_tiles(std::span<const std::filesystem::path> paths, const ReadOptions& options) {
  if (paths.empty()) throw InputError{"there is no file to read"};
  if (paths.size() == 1) return read_dataset(paths[0], options);
  std::vector<Dataset> tiles;
  for (const auto& path : paths)
    tiles.push_back(io::naming(path, [&] {
      return only_dataset(parse_tile(io::read_file(path), path, options, "points"));
    }));
  Dataset whole = io::join_tiles(std::move(tiles), paths, options.warn);
  io::naming(paths[0].string() + " and the other tiles",
             [&] { io::finish_dataset(whole, options); });
  return whole;
}

RowFilter parse_row_filter(std::string_view text) {
  const std::size_t equals = text.find('=');
  io::Words values;
  if (equals != text.npos) io::split_fields(text.substr(equals + 1), ',', values);
  if (equals == 0 || values.empty() || values[0].empty() || values[0].starts_with('=') ||
      text.substr(equals - 1, 1).find_first_of("<>!") == 0)
    throw InputError{"`where` is NAME=V[,V...], as in classification=2, and not " +
                     io::quote(text)};
  return {std::string{io::trim(text.substr(0, equals))}, {values.begin(), values.end()}};
}

void add_no_data(ReadOptions& options, std::string_view text) {
  if (const auto value = io::parse_number(text)) return options.no_data.push_back(*value);
  if (text != "origin")
    throw InputError{"`no_data` is a number or 'origin', and not " + io::quote(text)};
  options.origin_is_no_data = true;
}

Points read_points(const std::filesystem::path& path, const ReadOptions& options) {
  return std::get<Points>(io::read_point_dataset(path, options).input);
}

Dataset io::read_point_dataset(const std::filesystem::path& path, const ReadOptions& options) {
  return read_as<Points>(path, options, "points");
}

Graph read_graph(const std::filesystem::path& path, const ReadOptions& options) {
  return std::get<Graph>(read_as<Graph>(path, options, "edges").input);
}

Graph read_edges(const std::filesystem::path& path, const Input& input) {
  return io::naming(path, [&] {
    Graph graph{vertex_count(input), {}, ids_of(input)};
    const std::vector<double> ends = edge_ends(io::unpack(io::read_file(path)), path, input);
    const auto vertex_at = [&](std::size_t i) {
      if (ends[i] >= 0 && ends[i] < graph.vertex_count && ends[i] == std::floor(ends[i]))
        return static_cast<Vertex>(ends[i]);
      throw InputError{
          fmt::format("edge {}: the input has no vertex at position {}", i / 2, ends[i])};
    };
    for (std::size_t i = 0; i < ends.size(); i += 2)
      graph.edges.push_back({vertex_at(i), vertex_at(i + 1), 0});
    return graph;
  });
}

}  // namespace spancover
