// Reading and writing files. docs/formats.md lists the formats and limits. The path "-" is standard
// input or output. A bad file throws InputError, with the file, the place and the cause.
#pragma once

#include <filesystem>
#include <optional>
#include <spancover/tree_cover.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace spancover {

enum class DecimalMark : std::uint8_t { automatic, point, comma };

/// "auto", "point" or "comma".
DecimalMark parse_decimal_mark(std::string_view name);

/// Takes the bytes of a LAZ or E57 file, which the library cannot read, and returns those of a file
/// that it can. `format` is "laz" or "e57". In a PLY file, each "comment warning: " is passed on.
using Converter = std::function<std::string(std::string_view format, std::string_view bytes)>;

/// Takes the rows whose column or attribute has one of these values.
struct RowFilter {
  std::string column;
  std::vector<std::string> values;
};

/// From "NAME=V[,V...]".
RowFilter parse_row_filter(std::string_view text);

struct ReadOptions {
  std::string format{};                ///< One of input_formats(); empty detects it.
  std::vector<std::string> columns{};  ///< Names, or positions from 0; empty detects them.
  std::optional<Metric> metric{};
  DecimalMark decimal = DecimalMark::automatic;
  WarningCallback warn{};

  /// Whether a table's first row of numbers is a header or a count, and not data; empty detects it.
  std::optional<bool> header{};
  bool transpose = false;  ///< Each column of an array or a table is a point.
  int stride = 0;          ///< Floats for each point of a .bin file; 0 detects it.
  int neighbours = 0;      ///< For the geodesic metric without faces; 0 is the default.
  Converter convert{};
  std::filesystem::path coordinates{};  ///< For a graph: see read_coordinates().

  /// A row that these leave out keeps its place, and is not finite.
  std::vector<RowFilter> where{};  ///< A row must pass all.
  std::vector<double> no_data{};   ///< A row is left out if a coordinate is one of these.
  bool origin_is_no_data = false;  ///< The same if all its coordinates are 0.
  bool join_parts = false;         ///< See Points::with_parts_joined().
};

/// Takes a number, or "origin".
void add_no_data(ReadOptions& options, std::string_view text);

struct WriteOptions {
  /// For .gr: multiplies the weights, and rounds them to whole numbers. 0 leaves them as they are.
  double weight_scale = 0;
  WarningCallback warn{};
};

/// An input, and how it was read.
struct Dataset {
  Input input;
  std::string format{};
  std::vector<std::string> columns{};  ///< Those that were used.
  std::int64_t records = 0;            ///< Rows, arcs or table entries in the file.
  /// Set if `input` differs from the file's numbers: TSPLIB GEO is written in degrees.minutes.
  std::optional<Points> as_written{};
  std::vector<std::string> numeric_columns{};  ///< Of a table of points: all, used or not.
  std::string reference_system{};              ///< If the file declares one, as in "EPSG:26910".
  std::vector<std::string> values_left_out{};  ///< Some of those that `where` did not take.
};

std::vector<std::string_view> input_formats();

Dataset read_dataset(const std::filesystem::path& path, const ReadOptions& options = {});
/// Tiles of one cloud, whose rows follow one another. Throws InputError if their dimensions or
/// declared reference systems differ.
Dataset read_tiles(std::span<const std::filesystem::path> paths, const ReadOptions& options = {});
/// An input from a file's bytes. `name` serves for messages and for its extension.
Dataset parse_dataset(std::string bytes, const std::string& name, const ReadOptions& options = {});
/// An input, or a saved cover.
std::variant<Dataset, TreeCover> read_any(const std::filesystem::path& path,
                                          const ReadOptions& options = {});

Points read_points(const std::filesystem::path& path, const ReadOptions& options = {});
/// Takes a table of text for an edge list.
Graph read_graph(const std::filesystem::path& path, const ReadOptions& options = {});

/// Edges on the vertices of `input`, in any form that write_edges() gives. Weights are ignored and
/// left 0.
Graph read_edges(const std::filesystem::path& path, const Input& input);

struct VertexPairs {
  std::vector<Vertex> us{};
  std::vector<Vertex> vs{};
};

/// A table with two ids in each row.
VertexPairs read_pairs(const std::filesystem::path& path, const Input& input,
                       const ReadOptions& options = {});
/// A table with the coordinates of two places in each row, snapped to the nearest points.
VertexPairs read_snapped_pairs(const std::filesystem::path& path, const Points& points,
                               const ReadOptions& options = {});

/// A file with an id in each row, or with places, which are snapped to the input's nearest
/// vertices.
std::vector<Vertex> read_vertices(const std::filesystem::path& path, const Input& input,
                                  const ReadOptions& options = {});

/// The graph's ids with places, from rows 'id x y' or a DIMACS .co file. A header is obeyed, so
/// latitude and longitude are known as such. Vertices that the file lacks get no place.
VertexIds read_coordinates(const std::filesystem::path& path, const Graph& graph,
                           const ReadOptions& options = {});

/// A PLY file of the points and their faces, with a colour for each number among `cells`.
void write_cells(const Points& points, std::span<const Vertex> cells,
                 const std::filesystem::path& path);

/// Each writer takes the format from the extension, and replaces an existing file whole or not at
/// all. Edges go to .npy, .txt, .csv, .mtx or .gr; with `points` of up to three columns also to
/// .ply or .obj.
void write_edges(const Graph& graph, const std::filesystem::path& path,
                 const Points* points = nullptr);
void write_edges(const Graph& graph, const std::filesystem::path& path, const Points* points,
                 const WriteOptions& options);
/// To .npy, .txt, .xyz, .csv, .ply or .obj.
void write_points(const Points& points, const std::filesystem::path& path);
/// The same; in .ply and .obj each point is also joined to the next.
void write_polyline(const Points& corners, const std::filesystem::path& path);
/// To .npy, as parents. A single tree can also go to any of write_edges()'s formats.
void write_trees(const TreeCover& cover, const std::filesystem::path& path,
                 std::optional<int> tree = {});
void write_trees(const TreeCover& cover, const std::filesystem::path& path, std::optional<int> tree,
                 const WriteOptions& options);

}  // namespace spancover
