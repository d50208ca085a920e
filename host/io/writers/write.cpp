#include "io/writers/write.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <spancover/io.hpp>
#include <spancover/transport.hpp>

#include "core/task.hpp"
#include "core/vector.hpp"
#include "draw/colours.hpp"
#include "io/clouds/npy.hpp"
#include "io/files/binary.hpp"
#include "io/files/file.hpp"
#include "io/text/text.hpp"

namespace spancover {
namespace {

namespace fs = std::filesystem;
using io::OutputFile;

/// Standard output and devices take plain text.
std::string output_format(const fs::path& path, std::initializer_list<std::string_view> known) {
  std::string extension = io::lower(path.extension().string());
  if (path == "-" || (extension.empty() && path.string().starts_with("/dev/"))) extension = ".txt";
  if (std::ranges::count(known, extension) == 0) {
    throw InputError{fmt::format("{}: the extension does not name a format for this; use {}",
                                 path.string(), fmt::join(known, ", "))};
  }
  return extension;
}

void require_positions(const fs::path& path, std::string_view format, const Points* points) {
  if (format != ".ply" && format != ".obj" && format != ".vtk") return;
  if (points == nullptr || points->metric() == Metric::matrix || points->dimension() > 3) {
    throw InputError{
        fmt::format("{}: this format needs points of up to three coordinates; use .npy or .csv",
                    path.string())};
  }
}

std::string edge_format(const fs::path& path, const Points* points) {
  std::string format = io::require_edge_name(path);
  require_positions(path, format, points);
  return format;
}

std::array<double, 3> position(const Points& points, Vertex vertex) {
  return padded(points.row(vertex));
}

void write_ends(OutputFile& out, std::span<const Edge> edges) {
  for (const Edge& edge : edges) out.write(io::bytes_of_one(std::array{edge.u, edge.v}));
}

void write_ply(OutputFile& out, const Points& points, const Graph* graph) {
  out.print(
      "ply\nformat binary_little_endian 1.0\nelement vertex {}\n"
      "property double x\nproperty double y\nproperty double z\n",
      points.size());
  if (graph != nullptr)
    out.print("element edge {}\nproperty int vertex1\nproperty int vertex2\n", graph->edges.size());
  out.write("end_header\n");
  for (Vertex vertex = 0; vertex < points.size(); ++vertex)
    out.write(io::bytes_of_one(position(points, vertex)));
  if (graph != nullptr) write_ends(out, graph->edges);
}

void write_obj(OutputFile& out, const Points& points, std::span<const Edge> edges) {
  for (Vertex vertex = 0; vertex < points.size(); ++vertex)
    out.print("v {}\n", fmt::join(position(points, vertex), " "));
  for (const Edge& edge : edges) out.print("l {} {}\n", edge.u + 1, edge.v + 1);
}

/// VTK, and so ParaView and PyVista, ignore the edges of a PLY file.
void write_vtk(OutputFile& out, const Points& points, std::span<const Edge> edges) {
  out.print("# vtk DataFile Version 3.0\nspancover\nASCII\nDATASET POLYDATA\nPOINTS {} double\n",
            points.size());
  for (Vertex vertex = 0; vertex < points.size(); ++vertex) {
    // Its reader stops at a NaN. A row that is not finite has no edges.
    out.print("{}\n", fmt::join(points.is_finite(vertex) ? position(points, vertex)
                                                         : std::array<double, 3>{},
                                " "));
  }
  out.print("LINES {} {}\n", edges.size(), 3 * edges.size());
  for (const Edge& edge : edges) out.print("2 {} {}\n", edge.u, edge.v);
}

/// Matrix Market and DIMACS number vertices from 1 in order, whatever their ids.
void write_edges_as(OutputFile& out, std::string_view format, const Graph& graph,
                    const Points* points) {
  const std::vector<Edge>& edges = graph.edges;
  if (format == ".npy") {
    out.write(io::npy_header("<i4", edges.size(), 2));
    write_ends(out, edges);
  } else if (format == ".ply") {
    write_ply(out, *points, &graph);
  } else if (format == ".obj") {
    write_obj(out, *points, edges);
  } else if (format == ".vtk") {
    write_vtk(out, *points, edges);
  } else if (format == ".mtx") {
    out.print("%%MatrixMarket matrix coordinate real symmetric\n{0} {0} {1}\n", graph.vertex_count,
              edges.size());
    for (const auto& [u, v, weight] : edges)
      out.print("{} {} {}\n", std::max(u, v) + 1, std::min(u, v) + 1, weight);
  } else if (format == ".gr") {
    out.print("p sp {} {}\n", graph.vertex_count, 2 * edges.size());
    for (const auto& [u, v, weight] : edges)
      out.print("a {0} {1} {2}\na {1} {0} {2}\n", u + 1, v + 1, weight);
  } else {
    const char gap = format == ".csv" ? ',' : ' ';
    if (format == ".csv") out.write("u,v,weight\n");
    for (const auto& [u, v, weight] : edges)
      out.print("{}{}{}{}{}\n", io::as_field(graph.ids, u, gap), gap,
                io::as_field(graph.ids, v, gap), gap, weight);
  }
}

/// DIMACS tools read weights as whole numbers.
Graph with_whole_weights(Graph graph, const fs::path& path, const WriteOptions& options) {
  const auto is_whole = [](const Edge& edge) { return edge.weight == std::floor(edge.weight); };
  if (options.weight_scale == 0 && !std::ranges::all_of(graph.edges, is_whole)) {
    warn(options.warn, path.string() +
                           ": the weights have fractions, which many DIMACS tools cannot read; see "
                           "`weight_scale`");
  }
  for (Edge& edge : graph.edges) {
    if (options.weight_scale == 0 || edge.weight == 0) continue;
    edge.weight = std::max(1.0, std::round(edge.weight * options.weight_scale));
    if (edge.weight < 1e15) continue;
    throw InputError{path.string() + ": `weight_scale` makes a weight of more than 15 digits"};
  }
  return graph;
}

std::string table_format(const fs::path& path) {
  return output_format(path, {".npy", ".txt", ".csv"});
}

std::string csv_header(const Points& points) {
  if (points.metric() == Metric::great_circle) return "latitude,longitude";
  if (points.dimension() <= 3) return std::string{"x,y,z"}.substr(0, 2 * points.dimension() - 1);
  std::string header = "x0";
  for (int axis = 1; axis < points.dimension(); ++axis) header += fmt::format(",x{}", axis);
  return header;
}

}  // namespace

std::string io::require_edge_name(const fs::path& path, double weight_scale) {
  std::string format = output_format(
      path, {".npy", ".txt", ".csv", ".mtx", ".gr", ".ply", ".obj", ".vtk", ".edges"});
  if (weight_scale != 0 && (format != ".gr" || !(weight_scale > 0))) {
    throw InputError{path.string() +
                     ": `weight_scale` is a positive factor, and only for .gr files"};
  }
  return format;
}

std::string io::require_point_name(const fs::path& path) {
  return output_format(path, {".npy", ".txt", ".xyz", ".csv", ".ply", ".obj"});
}

void io::require_polyline_name(const fs::path& path) {
  output_format(path, {".npy", ".txt", ".xyz", ".csv", ".ply", ".obj", ".vtk"});
}

std::string io::require_cell_name(const fs::path& path) {
  return output_format(path, {".npy", ".txt", ".csv", ".ply", ".svg"});
}

void io::require_edge_format(const fs::path& path, const Points* points) {
  edge_format(path, points);
}

std::string io::require_table_format(const fs::path& path) { return table_format(path); }

void write_plan(const Transport& transport, const Points& a, const Points& b,
                const fs::path& path) {
  const std::string format = table_format(path);
  const char gap = format == ".csv" ? ',' : ' ';
  OutputFile out{path};
  if (format == ".npy") out.write(io::npy_header("<f8", transport.plan.size(), 3));
  if (format == ".csv") out.write("from,to,mass\n");
  for (const auto& [from, to, mass] : transport.plan) {
    if (format == ".npy") {
      out.write(
          io::bytes_of_one(std::array{static_cast<double>(from), static_cast<double>(to), mass}));
    } else {
      out.print("{}{}{}{}{}\n", io::as_field(a.ids(), from, gap), gap,
                io::as_field(b.ids(), to, gap), gap, mass);
    }
  }
  out.commit();
}

void io::require_tree_format(const fs::path& path, const Points* points, bool is_one_tree) {
  if (edge_format(path, points) != ".npy" && !is_one_tree) {
    throw InputError{
        fmt::format("{}: only .npy holds all the trees; or choose one with `tree`", path.string())};
  }
}

std::string io::as_field(const VertexIds& ids, Vertex vertex, char delimiter) {
  std::string text = ids.text(vertex);
  if (ids.names().empty()) return text;
  // A spreadsheet would run a field that starts as a formula does.
  if (delimiter == ',' && std::string_view{"=+-@\t"}.find(text[0]) != std::string_view::npos)
    text.insert(0, "'");
  if (text.find_first_of(" \t\r\n\",;|#%/({") == std::string::npos) return text;
  for (std::size_t at = 0; (at = text.find('"', at)) != std::string::npos; at += 2)
    text.insert(at, "\"");
  return '"' + text + '"';
}

void write_edges(const Graph& graph, const fs::path& path, const Points* points) {
  write_edges(graph, path, points, {});
}

void write_edges(const Graph& graph, const fs::path& path, const Points* points,
                 const WriteOptions& options) {
  const std::string format = edge_format(path, points);
  io::require_edge_name(path, options.weight_scale);
  OutputFile out{path};
  if (format == ".gr") {
    write_edges_as(out, format, with_whole_weights(graph, path, options), points);
  } else {
    write_edges_as(out, format, graph, points);
  }
  out.commit();
}

void write_points(const Points& points, const fs::path& path) {
  const std::string format = io::require_point_name(path);
  require_positions(path, format, &points);
  OutputFile out{path};
  if (format == ".npy") {
    out.write(io::npy_header("<f8", points.size(), points.dimension()));
    out.write(io::bytes_of(points.coordinates()));
  } else if (format == ".ply") {
    write_ply(out, points, nullptr);
  } else if (format == ".obj") {
    write_obj(out, points, {});
  } else {
    if (format == ".csv") out.print("{}\n", csv_header(points));
    // With a decimal point in every number, no column can be taken for ids.
    for (Vertex vertex = 0; vertex < points.size(); ++vertex) {
      out.print("{:#}\n", fmt::join(points.row(vertex), format == ".csv" ? "," : " "));
    }
  }
  out.commit();
}

void write_cells(const Points& points, std::span<const Vertex> cells, const fs::path& path) {
  require_positions(path, output_format(path, {".ply"}), &points);
  if (std::ssize(cells) != points.size())
    throw InputError{"each point needs the number of its cell"};
  OutputFile out{path};
  out.print(
      "ply\nformat binary_little_endian 1.0\nelement vertex {}\n"
      "property double x\nproperty double y\nproperty double z\n"
      "property uchar red\nproperty uchar green\nproperty uchar blue\nproperty int cell\n"
      "element face {}\nproperty list uchar int vertex_indices\nend_header\n",
      points.size(), points.faces().size());
  for (Vertex vertex = 0; vertex < points.size(); ++vertex) {
    out.write(io::bytes_of_one(position(points, vertex)));
    out.write(io::bytes_of_one(draw::colour_of(cells[vertex])));
    out.write(io::bytes_of_one(cells[vertex]));
  }
  for (const Triangle& face : points.faces()) {
    out.write("\3");
    out.write(io::bytes_of_one(face));
  }
  out.commit();
}

void write_polyline(const Points& corners, const fs::path& path) {
  const std::string format = io::lower(path.extension().string());
  if (format != ".obj" && format != ".ply" && format != ".vtk") return write_points(corners, path);
  Graph line{corners.size()};
  for (Vertex i = 1; i < corners.size(); ++i) line.edges.push_back({i - 1, i, 0});
  write_edges(line, path, &corners);
}

void write_trees(const TreeCover& cover, const fs::path& path, std::optional<int> tree) {
  write_trees(cover, path, tree, {});
}

void write_trees(const TreeCover& cover, const fs::path& path, std::optional<int> tree,
                 const WriteOptions& options) {
  const Points* points = places_of(cover.input());
  io::require_tree_format(path, points, tree.has_value());
  if (tree && edge_format(path, points) != ".npy")
    return write_edges(cover.tree(*tree), path, points, options);
  OutputFile out{path};
  out.write(io::npy_header("<i4", tree ? 1 : cover.size(), cover.vertex_count()));
  out.write(io::bytes_of(tree ? cover.parents(*tree) : cover.parents()));
  out.commit();
}

}  // namespace spancover
