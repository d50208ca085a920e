#include "io/tables/places.hpp"

#include "core/numbers.hpp"
#include "core/task.hpp"
#include "io/dataset/dataset.hpp"
#include "io/detect.hpp"
#include "io/files/file.hpp"
#include "io/tables/table.hpp"

namespace spancover::io {
namespace {

constexpr std::string_view id_column_names = " id node nodeid vertex vertexid osmid source name ";

/// The rows of a short list, without blank lines and comments.
class ListRows {
 public:
  explicit ListRows(std::string_view text) : lines_{text} {}

  bool next() {
    while (lines_.next()) {
      const std::string_view line = trim(lines_.line());
      if (line.empty() || line.starts_with('#')) continue;
      if (delimiter_ == 0)
        delimiter_ =
            line.find_first_of("\t;,") == line.npos ? blanks : line[line.find_first_of("\t;,")];
      split_fields(line, delimiter_, fields_);
      return true;
    }
    return false;
  }

  [[nodiscard]] const Words& fields() const { return fields_; }
  [[nodiscard]] std::string_view field(int column) const {
    return column < count_of(fields_) ? fields_[column] : "";
  }
  [[nodiscard]] const Lines& lines() const { return lines_; }

 private:
  Lines lines_;
  char delimiter_ = 0;
  Words fields_;
};

bool names_axes(const Names& names) {
  const auto is_axis = [](const std::string& name) {
    return has_word(name, " x lat latitude easting ");
  };
  return std::ranges::any_of(names, is_axis);
}

/// Nothing if the rows are places.
std::optional<std::vector<Vertex>> parse_ids(std::string_view text, const Input& input) {
  const VertexIds ids = ids_of(input);
  const auto find = [&](std::string_view name) {
    return vertex_named(ids, vertex_count(input), name);
  };
  ListRows rows{text};
  std::vector<Vertex> vertices;
  if (!rows.next()) return vertices;
  const Names first(rows.fields().begin(), rows.fields().end());
  // A whole line can be one name, with blanks or commas in it.
  const bool starts_with_vertex = find(trim(rows.lines().line())) != no_vertex ||
                                  (first.size() == 1 && find(first[0]) != no_vertex);
  const int named = find_column(first, id_column_names);
  const bool has_header =
      !starts_with_vertex &&
      (named >= 0 || (first.size() == 1 && ids.names().empty() && !looks_numeric(first[0])));
  if (!starts_with_vertex && first.size() > 1 &&
      (named < 0 || (names_axes(first) && places_of(input) != nullptr)))
    return std::nullopt;
  const bool has_columns = has_header && first.size() > 1;
  for (bool has_row = !has_header || rows.next(); has_row; has_row = rows.next()) {
    const std::string_view name = has_columns || rows.fields().size() == 1
                                      ? rows.field(has_columns ? named : 0)
                                      : trim(rows.lines().line());
    if (vertices.emplace_back(find(name)) == no_vertex)
      rows.lines().fail("there is no vertex " + quote(name));
  }
  return vertices;
}

/// The columns of one place among these, in the order of the points' own, as far as a header tells.
std::vector<int> place_columns(const NumberTable& table, std::vector<int> among,
                               const ReadOptions& options) {
  if (!table.has_header()) return among;
  const auto axes = named_axes(names_at(table.names(), among), numbers_below(count_of(among)),
                               {.warn = options.warn});
  if (!axes || axes->columns.size() != among.size()) return among;
  std::vector<int> ordered;
  ordered.reserve(among.size());
  for (const int axis : axes->columns) ordered.push_back(among[axis]);
  return ordered;
}

}  // namespace

Vertex vertex_named(const VertexIds& ids, Vertex count, std::string_view text) {
  if (ids.names().empty()) {
    const std::optional<std::int64_t> id = parse_integer(text);
    return id ? ids.find(*id, count) : no_vertex;
  }
  // A CSV puts an apostrophe before what a spreadsheet would run, and Python quotes its strings.
  Vertex vertex = ids.find_name(text);
  if (vertex == no_vertex && text.starts_with('\'')) vertex = ids.find_name(text.substr(1));
  return vertex == no_vertex && ids.has_literal_names() ? ids.find_name(fmt::format("'{}'", text))
                                                        : vertex;
}

}  // namespace spancover::io

namespace spancover {

VertexPairs read_snapped_pairs(const std::filesystem::path& path, const Points& points,
                               const ReadOptions& options) {
  const PointLocator locator{points};
  return io::naming(path, [&] {
    const std::string text = io::decode_text(io::unpack(io::read_file(path)));
    io::NumberTable table{text, options};
    std::vector<int> columns = io::pick_columns(options, table.names(), table.numeric_columns());
    const int width = points.dimension();
    if (options.columns.empty() && count_of(columns) > 2 * width)
      std::erase_if(columns, [&](int column) {
        return table.has_header() && io::is_id_name(table.names()[column]);
      });
    if (options.columns.empty() && count_of(columns) == 2 * width) {
      // Either one place follows the other, or one axis does: x1 x2 y1 y2.
      const auto starts_both = [&](std::string_view axis) {
        return io::has_word(table.names()[columns[0]], axis) &&
               io::has_word(table.names()[columns[1]], axis);
      };
      const bool goes_by_axis = std::ranges::any_of(
          std::array{" x ", " y ", " lat latitude ", " lon lng long longitude "}, starts_both);
      std::vector<std::vector<int>> ends(2);
      for (int i = 0; i < 2 * width; ++i)
        ends[goes_by_axis ? i % 2 : i / width].push_back(columns[i]);
      for (std::vector<int>& end : ends) end = io::place_columns(table, end, options);
      columns = joined(std::move(ends));
    }
    table.use(columns);
    std::vector<double> places;
    while (table.next()) {
      if (count_of(columns) != 2 * width)
        table.lines().fail(
            fmt::format("two places have {} coordinates, not {}", 2 * width, columns.size()));
      for (const int column : columns) places.push_back(table.number(column));
      try {
        const Points both =
            Points::view(std::span{places}.last(columns.size()), width, points.metric());
        if (!both.is_finite(0) || !both.is_finite(1))
          throw InputError{"coordinates to snap must be finite"};
      } catch (const InputError& error) {
        table.lines().fail(error.what());
      }
    }
    const std::vector<Vertex> ends = locator.snap(places, options.warn).vertices;
    VertexPairs pairs;
    for (std::size_t i = 0; i < ends.size(); ++i)
      (i % 2 == 0 ? pairs.us : pairs.vs).push_back(ends[i]);
    return pairs;
  });
}

std::vector<Vertex> read_vertices(const std::filesystem::path& path, const Input& input,
                                  const ReadOptions& options) {
  std::string bytes = io::naming(path, [&] { return io::unpack(io::read_file(path)); });
  const auto listed = io::naming(path, [&]() -> std::optional<std::vector<Vertex>> {
    if (bytes.empty()) return std::vector<Vertex>{};
    return io::detect_format(bytes, "") == "text" ? io::parse_ids(bytes, input) : std::nullopt;
  });
  if (listed) return *listed;
  ReadOptions reading{.decimal = options.decimal, .warn = options.warn};
  if (io::detect_format(bytes, "") == "text") reading.format = "points";
  const Input read = parse_dataset(std::move(bytes), path.string(), reading).input;
  return io::naming(path, [&] {
    const auto* rows = std::get_if<Points>(&read);
    const Points* places = places_of(input);
    if (rows != nullptr && rows->dimension() == 1) {  // An array of positions.
      std::vector<Vertex> vertices;
      for (const double value : rows->coordinates()) {
        if (!(io::is_exact_integer(value) && value >= 0 && value < vertex_count(input)))
          throw InputError{
              fmt::format("row {}: there is no vertex at position {}", vertices.size(), value)};
        vertices.push_back(static_cast<Vertex>(value));
      }
      return vertices;
    }
    if (rows == nullptr || places == nullptr)
      throw InputError{
          "give one id in each row; places need an input with coordinates, which a graph gets from "
          "`coordinates`"};
    if (rows->dimension() != places->dimension())
      throw InputError{fmt::format("the places have {} coordinates, and the input has {}",
                                   rows->dimension(), places->dimension())};
    return PointLocator{*places}.snap(rows->coordinates(), options.warn).vertices;
  });
}

VertexIds read_coordinates(const std::filesystem::path& path, const Graph& graph,
                           const ReadOptions& options) {
  return io::naming(path, [&] {
    const std::string text = io::decode_text(io::unpack(io::read_file(path)));
    const bool is_dimacs = text.find("p aux sp co") != std::string::npos;
    io::ListRows rows{is_dimacs ? std::string_view{text}.substr(text.find("p aux sp co")) : text};
    bool has_row = rows.next();
    const io::Names first(rows.fields().begin(), rows.fields().end());
    int id_column = is_dimacs ? 1 : 0;
    io::Axes axes{is_dimacs           ? std::vector{2, 3}
                  : first.size() == 4 ? std::vector{1, 2, 3}
                                      : std::vector{1, 2}};
    if (!is_dimacs && first.size() > 2 && std::ranges::none_of(first, [](const std::string& name) {
          return io::looks_numeric(name);
        })) {
      axes = io::named_axes(first, numbers_below(count_of(first)), {.warn = options.warn})
                 .value_or(axes);
      id_column = std::max(0, io::find_column(first, io::id_column_names));
      has_row = rows.next();
    }
    const std::size_t width = axes.columns.size();
    std::vector<double> places(width * graph.vertex_count, std::nan(""));
    Vertex placed = 0;
    for (; has_row; has_row = rows.next()) {
      if (is_dimacs && rows.field(0) != "v") continue;
      const Vertex vertex = io::vertex_named(graph.ids, graph.vertex_count, rows.field(id_column));
      if (vertex == no_vertex) continue;  // Such a file may list vertices that have no edge.
      if (!std::isnan(places[vertex * width]))
        rows.lines().fail("the vertex " + io::quote(rows.field(id_column)) +
                          " has a place already");
      for (std::size_t axis = 0; axis < width; ++axis) {
        const std::string_view field = rows.field(axes.columns[axis]);
        const auto value = io::parse_marked(field, field.find(',') == field.npos ? '.' : ',');
        if (!value || !std::isfinite(*value))
          rows.lines().fail(io::quote(field) + " is not a coordinate; a row is 'id x y'");
        places[vertex * width + axis] = *value;
      }
      ++placed;
    }
    if (placed == 0)
      throw InputError{
          "line 1: no row has the id of one of the graph's vertices; a row is 'id x y'"};
    if (placed < graph.vertex_count)
      warn(options.warn, fmt::format("{}: {} of the {} vertices have no place", path.string(),
                                     graph.vertex_count - placed, graph.vertex_count));
    return graph.ids.placed({std::move(places), static_cast<int>(width),
                             axes.on_earth ? Metric::great_circle : Metric::euclidean});
  });
}

}  // namespace spancover
