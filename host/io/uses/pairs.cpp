// Files of pairs: the questions for an oracle, as ids or as places, and the edges for verify.
#include <algorithm>

#include "io/files/file.hpp"
#include "io/uses/vertices.hpp"

namespace spancover::io {
namespace {

std::vector<int> pair_columns(const TextTable& table) {
  std::vector<int> columns = named_ends(table.names());
  if (!columns.empty()) return columns;
  columns = table.numeric_columns();
  if (columns.size() < 2 || table.has_words()) return {0, 1};
  if (columns.size() > 2 && table.has_header() && is_id_name(table.names()[columns[0]]) &&
      !has_word(table.names()[columns[1]], " id index "))
    columns.erase(columns.begin());
  return columns;
}

/// Those of the first place, and then those of the second. Returns whether a header named them.
bool sort_into_places(const TextTable& table, Axes& axes, const ReadOptions& options) {
  const std::vector<int> columns = axes.columns;
  // Either one place follows the other, or one axis does: x1 x2 y1 y2.
  const auto starts_both = [&](std::string_view axis) {
    return has_word(table.names()[columns[0]], axis) && has_word(table.names()[columns[1]], axis);
  };
  const bool goes_by_axis = std::ranges::any_of(
      std::array{" x ", " y ", " lat latitude ", " lon lng long longitude "}, starts_both);
  std::vector<std::vector<int>> ends(2);
  for (int i = 0; i < count_of(columns); ++i)
    ends[goes_by_axis ? i % 2 : 2 * i / count_of(columns)].push_back(columns[i]);
  bool are_named = true;
  for (std::vector<int>& end : ends) {
    const auto named = named_axes(names_at(table.names(), end), numbers_below(count_of(end)),
                                  {.warn = options.warn});
    are_named = are_named && named && named->columns.size() == end.size();
    if (!named || named->columns.size() != end.size()) continue;
    axes.on_earth = named->on_earth;
    std::ranges::transform(named->columns, end.begin(),
                           [old = end](int axis) { return old[axis]; });
  }
  axes.columns = joined(std::move(ends));
  return are_named;
}

}  // namespace

VertexPairs parse_pairs(std::string_view text, const Input& input, const ReadOptions& options,
                        bool may_have_weights) {
  const VertexFinder finder{ids_of(input), vertex_count(input)};
  TextTable table{text, options, finder.rows()};
  if (options.header == true && !table.has_header()) table.skip_row(true, "a header");
  const std::vector<int> columns = pick_columns(options, table.names(), pair_columns(table));
  const bool could_start_with_id =
      columns.size() > 2 && !may_have_weights && table.counts_up(columns[0]);
  finder.doubt_ids(table, columns[0], options);
  VertexPairs pairs;
  while (table.next()) {
    if (table.names().size() < 2 || columns.size() < 2) table.lines().fail("a pair needs two ids");
    if (could_start_with_id)
      table.lines().fail(
          "the first column could be a vertex or a row number; choose with `columns`");
    pairs.us.push_back(finder.in(table, columns[0]));
    pairs.vs.push_back(finder.in(table, columns[1]));
  }
  return pairs;
}

VertexPairs parse_place_pairs(std::string_view text, const Points& points,
                              const ReadOptions& options) {
  TextTable table{text, options};
  Axes axes{pick_columns(options, table.names(), table.numeric_columns()),
            points.metric() == Metric::great_circle};
  const int width = points.dimension();
  if (options.columns.empty() && count_of(axes.columns) > 2 * width && table.has_header())
    std::erase_if(axes.columns, [&](int column) { return is_id_name(table.names()[column]); });
  if (count_of(axes.columns) != 2 * width && table.next())
    table.lines().fail(
        fmt::format("two places have {} coordinates, not {}", 2 * width, axes.columns.size()));
  const bool are_named =
      options.columns.empty() && table.has_header() && sort_into_places(table, axes, options);
  const std::vector<Vertex> ends = snap_places(
      read_places(table, axes.columns, width, axes.on_earth), are_named, points, options.warn);
  VertexPairs pairs;
  for (std::size_t i = 0; i < ends.size(); ++i)
    (i % 2 == 0 ? pairs.us : pairs.vs).push_back(ends[i]);
  return pairs;
}

}  // namespace spancover::io

namespace spancover {

VertexPairs read_pairs(const std::filesystem::path& path, const Input& input,
                       const ReadOptions& options) {
  return io::naming(path, [&] {
    return io::parse_pairs(io::read_text(path), input, io::warning_of(path, options), false);
  });
}

VertexPairs read_snapped_pairs(const std::filesystem::path& path, const Points& points,
                               const ReadOptions& options) {
  return io::naming(path, [&] {
    return io::parse_place_pairs(io::read_text(path), points, io::warning_of(path, options));
  });
}

}  // namespace spancover
