// Lists of vertices, such as sources: an id or a place in each row.
#include <algorithm>

#include "core/task.hpp"
#include "io/detect/detect.hpp"
#include "io/files/file.hpp"
#include "io/uses/vertices.hpp"

namespace spancover::io {
namespace {

/// A 0 or a 1 for each vertex chooses among them, and does not name the first two again and again.
std::optional<std::vector<Vertex>> as_mask(std::span<const double> values, const Input& input,
                                           const ReadOptions& options) {
  const auto is_flag = [](double value) { return value == 0 || value == 1; };
  if (count_of(values) != vertex_count(input) || values.size() <= 3 ||
      !std::ranges::all_of(values, is_flag))
    return std::nullopt;
  std::vector<Vertex> chosen = numbers_below(count_of(values));
  std::erase_if(chosen, [&](Vertex vertex) { return values[vertex] == 0; });
  warn(options.warn, "there is a 0 or a 1 for each vertex, so the rows are read as a mask");
  return chosen;
}

/// Names may hold blanks and commas, and then each has a line to itself.
bool has_whole_lines(std::string_view text, const VertexFinder& finder) {
  constexpr int most_lines = 200;
  for (Lines lines{text}; lines.number() < most_lines && lines.next();) {
    const std::string_view line = trim(lines.line());
    if (line.find_first_of(" \t,;|") != line.npos && finder.find(line) != no_vertex) return true;
  }
  return false;
}

std::vector<Vertex> read_ids(TextTable table, int column, const Input& input,
                             const VertexFinder& finder, const ReadOptions& options) {
  std::vector<double> values;
  for (TextTable copy = table; table.names().size() == 1 && copy.next();)
    values.push_back(parse_number(copy.field(column)).value_or(NAN));
  if (auto chosen = as_mask(values, input, options)) return *chosen;
  finder.doubt_ids(table, column, options);
  std::vector<Vertex> vertices;
  while (table.next()) vertices.push_back(finder.in(table, column));
  if (vertices.empty()) warn(options.warn, "the list is empty");
  return vertices;
}

/// An array of one column holds positions.
std::vector<Vertex> vertices_in(const Points& rows, const Input& input,
                                const ReadOptions& options) {
  if (rows.dimension() > 1) return snap_places(rows, false, input, options.warn);
  if (auto chosen = as_mask(rows.coordinates(), input, options)) return *chosen;
  std::vector<Vertex> vertices;
  for (const double value : rows.coordinates()) {
    if (!(is_exact_integer(value) && value >= 0 && value < vertex_count(input)))
      throw InputError{
          fmt::format("row {}: there is no vertex at position {}", vertices.size(), value)};
    vertices.push_back(static_cast<Vertex>(value));
  }
  return vertices;
}

}  // namespace

std::vector<Vertex> parse_list(std::string_view text, const Input& input,
                               const ReadOptions& options) {
  const VertexFinder finder{ids_of(input), vertex_count(input)};
  RowKind kind = finder.rows();
  if (has_whole_lines(text, finder)) kind.delimiter = '\n';
  if (Lines first{text}; first.next_words() && first.word(0).starts_with('[') &&
                         finder.find(trim(first.line())) == no_vertex)
    first.fail("this is a list in brackets; give one id in each row");
  const TextTable table{text, options, kind};
  const Names& names = table.names();
  if (text.starts_with("#!ascii label"))
    return read_ids(table, 0, input, finder, options);  // FreeSurfer's.

  const Points* places = places_of(input);
  const bool on_earth = places != nullptr && places->metric() == Metric::great_circle;
  const std::vector<int> ids = finder.columns_in(table);
  const bool names_ids = vertex_name_rank(names[ids[0]]) > 0;
  std::vector<int> numeric = table.numeric_columns();
  if (const auto axes = places != nullptr || !names_ids
                            ? axes_of_places(names, numeric, on_earth, options)
                            : std::nullopt) {
    return snap_places(read_places(table, axes->columns, count_of(axes->columns), axes->on_earth),
                       true, input, options.warn);
  }
  if (numeric.size() > 1 && !names_ids &&
      (places != nullptr || ids.size() > 1 || names.size() == numeric.size())) {
    if (places != nullptr && count_of(numeric) == places->dimension() + 1 &&
        (table.has_header() ? is_id_name(names[numeric[0]]) : table.counts_up(numeric[0]))) {
      warn(options.warn, "the first column is taken for a label, and the others for a place");
      numeric.erase(numeric.begin());
    }
    return snap_places(
        read_places(table, numeric, count_of(numeric), on_earth && numeric.size() == 2), false,
        input, options.warn);
  }
  if (ids.size() > 1) {
    warn(options.warn, fmt::format("column {} is read as the vertices, though {} could be them too",
                                   quote(names[ids[0]]), quote(names[ids[1]])));
  }
  return read_ids(table, ids[0], input, finder, options);
}

}  // namespace spancover::io

namespace spancover {

std::vector<Vertex> read_vertices(const std::filesystem::path& path, const Input& input,
                                  const ReadOptions& options) {
  // The other options are for the input.
  const ReadOptions given{
      .decimal = options.decimal, .warn = options.warn, .convert = options.convert};
  const ReadOptions own = io::warning_of(path, given);
  std::string bytes = io::naming(path, [&] { return io::unpack(io::read_file(path)); });
  if (io::naming(path, [&] { return io::detect_format(bytes, ""); }) == "text")
    return io::naming(path, [&] { return io::parse_list(bytes, input, own); });
  const Input rows = parse_dataset(std::move(bytes), path.string(), given).input;
  return io::naming(path, [&] {
    if (const auto* points = std::get_if<Points>(&rows))
      return io::vertices_in(*points, input, own);
    throw InputError{"this is a graph; give one id or one place in each row"};
  });
}

}  // namespace spancover
