// The .spc file. docs/formats.md gives the layout.
#include <zlib.h>

#include <spancover/detail/huge_pages.hpp>
#include <spancover/tree_cover.hpp>

#include "core/parallel.hpp"
#include "graph/adjacency.hpp"
#include "io/files/binary.hpp"
#include "io/files/file.hpp"
#include "io/writers/write.hpp"
#include "surface/surface.hpp"
#include "verify/weights.hpp"

namespace spancover {
namespace {

constexpr std::string_view spc_magic = "\x89SPC\r\n\x1A\n";
/// Version 2 adds names and surfaces after the trees, and version 3 other kinds of name and the
/// places of a graph. A cover is written in the first version that can hold it.
constexpr std::uint32_t format_version = 3;
constexpr std::size_t checksum_place = 12;
constexpr std::size_t checked_from = 16;

// NOLINTNEXTLINE(performance-enum-size): the width that is stored
enum class Kind : std::uint32_t { points, graph, custom };

struct SpcHeader {
  std::uint64_t file_size;
  double stretch;
  double spanner_stretch;
  Kind kind;
  std::uint32_t metric;
  std::uint32_t dimension;
  std::uint32_t vertices;
  std::uint32_t trees;
  std::uint32_t port_size;
  std::uint64_t ids;
  std::uint64_t input_edges;
  std::uint64_t spanner_edges;
};
static_assert(sizeof(SpcHeader) == 72 && sizeof(Edge) == 16, "these are stored as they lie");

std::uint32_t checksum(std::string_view file) {
  file.remove_prefix(checked_from);
  return static_cast<std::uint32_t>(
      crc32_z(0, reinterpret_cast<const Bytef*>(file.data()), file.size()));
}

/// A run of this many vertices keeps its arcs in the cache for all the trees.
constexpr int run_length = 256;

/// A parent is stored as its place among the vertex's neighbours, from 1; 0 is none.
void put_parents(const TreeCover& cover, std::size_t port_size, char* out) {
  const Adjacency spanner{cover.spanner()};
  const std::size_t size = cover.vertex_count();
  in_runs(cover.vertex_count(), run_length, [&](Vertex first, Vertex end) {
    for (int tree = 0; tree < cover.size(); ++tree) {
      const auto parents = cover.parents(tree);
      for (Vertex v = first; v < end; ++v) {
        const std::ptrdiff_t port =
            parents[v] == no_vertex ? 0 : spanner.find(v, parents[v]) - spanner[v].data() + 1;
        for (std::size_t i = 0; i < port_size; ++i)
          out[(tree * size + v) * port_size + i] = static_cast<char>(port >> 8 * i);
      }
    }
  });
}

std::vector<Vertex> get_parents(std::string_view ports, std::size_t port_size, const Graph& graph) {
  const Adjacency spanner{graph};
  std::vector<Vertex> parents;
  detail::reserve_in_huge_pages(parents, ports.size() / port_size);
  parents.resize(ports.size() / port_size);
  const std::size_t size = std::max(graph.vertex_count, 1);
  in_runs(graph.vertex_count, run_length, [&](Vertex first, Vertex end) {
    for (std::size_t tree = 0; tree < parents.size() / size; ++tree) {
      for (Vertex v = first; v < end; ++v) {
        std::uint32_t port = 0;
        for (std::size_t i = 0; i < port_size; ++i)
          port |=
              std::uint32_t{static_cast<unsigned char>(ports[(tree * size + v) * port_size + i])}
              << 8 * i;
        if (port > spanner[v].size())
          throw InputError{
              fmt::format("tree {}: vertex {} has no neighbour number {}", tree, v, port)};
        parents[tree * size + v] = port == 0 ? no_vertex : spanner[v][port - 1].head;
      }
    }
  });
  return parents;
}

// NOLINTNEXTLINE(performance-enum-size): the width that is stored
enum class NameKind : std::uint32_t { words, literals, spellings };

std::uint32_t version_for(const TreeCover& cover) {
  const VertexIds& ids = cover.spanner().ids;
  if (ids.has_literal_names() || !ids.spellings().empty() || ids.places() != nullptr) return 3;
  const auto* points = std::get_if<Points>(&cover.input());
  return (points != nullptr && points->metric() == Metric::geodesic) || !ids.names().empty() ? 2
                                                                                             : 1;
}

/// What follows the trees.
struct Extras {
  std::vector<std::string> names;
  std::vector<Triangle> faces;
  std::int32_t neighbours = 0;
  NameKind name_kind = NameKind::words;
};

/// Empty if the cover has none.
std::string put_extras(const TreeCover& cover) {
  const auto* points = std::get_if<Points>(&cover.input());
  const bool has_surface = points != nullptr && points->metric() == Metric::geodesic;
  const VertexIds& ids = cover.spanner().ids;
  const auto names = ids.spellings().empty() ? ids.names() : ids.spellings();
  if (version_for(cover) == 1) return {};
  const auto faces = has_surface ? points->faces() : std::span<const Triangle>{};
  std::string bytes{io::bytes_of_one(std::array<std::uint32_t, 3>{
      static_cast<std::uint32_t>(names.size()), static_cast<std::uint32_t>(faces.size()),
      static_cast<std::uint32_t>(has_surface ? points->neighbours() : 0)})};
  for (const std::string& name : names)
    bytes.append(io::bytes_of_one(static_cast<std::uint32_t>(name.size()))).append(name);
  bytes.append(io::bytes_of(faces));
  const NameKind kind = ids.has_literal_names()   ? NameKind::literals
                        : ids.spellings().empty() ? NameKind::words
                                                  : NameKind::spellings;
  return version_for(cover) == 2 ? bytes : bytes.append(io::bytes_of_one(kind));
}

Extras get_extras(io::ByteReader& in, std::uint32_t version) {
  Extras extras;
  if (version == 1) return extras;
  const auto [names, faces] = in.get<std::array<std::uint32_t, 2>>();
  extras.neighbours = in.get<std::int32_t>();
  while (extras.names.size() < names)
    extras.names.emplace_back(in.take(in.get<std::uint32_t>(), 1, "bytes of a name"));
  extras.faces = in.get_array<Triangle>(faces, "faces");
  if (version >= 3) extras.name_kind = in.get<NameKind>();
  if (extras.name_kind > NameKind::spellings) in.fail("the names are of an unknown kind");
  return extras;
}

SpcHeader get_header(std::string_view bytes) {
  io::ByteReader in{bytes};
  if (!io::is_cover_file(bytes))
    in.fail("this is not a .spc file; make one with 'spancover cover'");
  in.take(spc_magic.size(), 1, "bytes");
  if (const auto found = in.get<std::uint32_t>(); found == 0 || found > format_version) {
    in.fail(found > format_version
                ? fmt::format("the file has format version {}, newer than this program's {}; "
                              "upgrade spancover",
                              found, format_version)
                : "the file is damaged: there is no format version 0");
  }
  const auto stored_checksum = in.get<std::uint32_t>();
  const auto header = in.get<SpcHeader>();
  if (header.file_size != bytes.size()) {
    in.fail(fmt::format("the file is cut short or damaged: it has {} of {} bytes", bytes.size(),
                        header.file_size));
  }
  if (stored_checksum != checksum(bytes)) in.fail("the file is damaged: its checksum is wrong");
  if (header.kind > Kind::custom || header.metric > static_cast<std::uint32_t>(Metric::geodesic) ||
      header.vertices > 1U << 30U || header.dimension > 65536 || header.port_size < 1 ||
      header.port_size > 4 || (header.trees == 0) != (header.vertices == 0) ||
      (header.ids != 0 && header.ids != header.vertices) || !(header.spanner_stretch >= 1)) {
    in.fail("the header holds impossible values");
  }
  return header;
}

}  // namespace

bool io::is_cover_file(std::string_view bytes) { return bytes.starts_with(spc_magic); }

std::string to_bytes(const TreeCover& cover) {
  const Points* points = places_of(cover.input());
  const Graph* graph = graph_of(cover.input());
  const std::string extras = put_extras(cover);
  const std::span<const Edge> input_edges =
      graph != nullptr ? graph->edges : std::span<const Edge>{};
  const std::span<const Edge> edges = cover.spanner().edges;
  const auto ids = cover.spanner().ids.list();
  const auto degree = static_cast<std::uint32_t>(max_degree(cover.spanner()));
  SpcHeader header{0,
                   cover.stretch(),
                   cover.spanner().stretch,
                   graph != nullptr ? Kind::graph : Kind::custom,
                   0,
                   0,
                   static_cast<std::uint32_t>(cover.vertex_count()),
                   static_cast<std::uint32_t>(cover.size()),
                   static_cast<std::uint32_t>(std::bit_width(degree | 1U) + 7) / 8,
                   ids.size(),
                   input_edges.size(),
                   edges.size()};
  std::span<const double> coordinates;
  if (points != nullptr) {
    if (std::holds_alternative<Points>(cover.input())) header.kind = Kind::points;
    header.metric = static_cast<std::uint32_t>(points->metric());
    header.dimension = points->dimension();
    coordinates = points->coordinates();
  }
  header.file_size = checked_from + sizeof(SpcHeader) + ids.size_bytes() +
                     coordinates.size_bytes() + input_edges.size_bytes() + edges.size_bytes() +
                     cover.parents().size() * header.port_size + extras.size();

  std::string bytes;
  bytes.reserve(header.file_size);
  bytes.append(spc_magic).append(io::bytes_of_one(version_for(cover))).resize(checked_from);
  bytes.append(io::bytes_of_one(header))
      .append(io::bytes_of(ids))
      .append(io::bytes_of(coordinates));
  bytes.append(io::bytes_of(input_edges)).append(io::bytes_of(edges));
  const std::size_t trees_place = bytes.size();
  bytes.resize(header.file_size - extras.size());
  bytes.append(extras);
  put_parents(cover, header.port_size, &bytes[trees_place]);
  return std::move(
      bytes.replace(checksum_place, sizeof(std::uint32_t), io::bytes_of_one(checksum(bytes))));
}

TreeCover tree_cover_from_bytes(std::string_view bytes) {
  const SpcHeader header = get_header(bytes);
  const auto size = static_cast<Vertex>(header.vertices);
  io::ByteReader in{bytes, checked_from + sizeof(SpcHeader)};
  VertexIds ids{in.get_array<std::int64_t>(header.ids, "ids")};
  auto coordinates =
      in.get_array<double>(std::uint64_t{header.vertices} * header.dimension, "coordinates");
  auto input_edges = in.get_array<Edge>(header.input_edges, "edges");
  Spanner spanner{{size, in.get_array<Edge>(header.spanner_edges, "edges"), ids},
                  header.spanner_stretch};
  const std::string_view ports =
      in.take(std::uint64_t{header.vertices} * header.trees, header.port_size, "parents");
  Extras extras = get_extras(in, io::ByteReader{bytes, spc_magic.size()}.get<std::uint32_t>());
  if (in.left() != 0) in.fail("the file goes on after its last tree");

  try {
    if (!extras.names.empty()) {
      ids = extras.name_kind == NameKind::spellings ? ids.spelt(std::move(extras.names))
            : extras.name_kind == NameKind::literals
                ? VertexIds::named_by_literals(std::move(extras.names))
                : VertexIds::named(std::move(extras.names));
    }
    if (header.kind == Kind::graph && header.dimension > 0)
      ids = ids.placed(
          {coordinates, static_cast<int>(header.dimension), static_cast<Metric>(header.metric)});
    spanner.ids = ids;
    Input input = CustomMetric{size};
    if (header.kind == Kind::graph) input = simplify({size, input_edges, ids});
    if (header.kind == Kind::points) {
      input = Points{std::move(coordinates), static_cast<int>(header.dimension),
                     static_cast<Metric>(header.metric), ids};
    }
    if (auto* points = std::get_if<Points>(&input);
        points != nullptr && points->metric() == Metric::geodesic) {
      *points = restore_surface(extras.faces.empty() ? points->with_neighbours(extras.neighbours)
                                                     : points->with_faces(std::move(extras.faces)),
                                simplify({size, std::move(input_edges), ids}));
    }
    if (!is_simple(spanner)) throw InputError{"the spanner's edges are out of order"};
    std::vector<Vertex> parents;
    both_at_once([&] { require_consistent(input, spanner); },
                 [&] { parents = get_parents(ports, header.port_size, spanner); });
    return {std::move(input), std::move(spanner), header.stretch, std::move(parents)};
  } catch (const InputError& error) {
    throw InputError{fmt::format("the content is impossible: {}", error.what())};
  }
}

void save(const TreeCover& cover, const std::filesystem::path& path) {
  io::OutputFile out{path};
  out.write(to_bytes(cover));
  out.commit();
}

TreeCover load_tree_cover(const std::filesystem::path& path) {
  return io::naming(path, [&] { return tree_cover_from_bytes(io::unpack(io::read_file(path))); });
}

}  // namespace spancover
