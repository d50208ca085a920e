// Points, or a table of distances, in a table of text.
#include <algorithm>
#include <array>
#include <cmath>

#include "core/numbers.hpp"
#include "core/task.hpp"
#include "io/formats.hpp"
#include "io/table.hpp"

namespace spancover::io {
namespace {

/// Latitude and longitude, or nothing.
std::vector<int> geographic_columns(const Table& table) {
  const std::vector<int> columns{
      table.find({"lat", "latitude", "latdeg", "latitudedeg", "latdd", "decimallatitude", "stoplat",
                  "gpslatitude"}),
      table.find({"lon", "lng", "long", "longitude", "londeg", "longitudedeg", "londd",
                  "decimallongitude", "stoplon", "gpslongitude"})};
  return std::ranges::min(columns) >= 0 ? columns : std::vector<int>{};
}

/// x, y and perhaps z, or nothing.
std::vector<int> cartesian_columns(const Table& table) {
  std::vector<int> columns{
      table.find({"x", "xcoord", "xcoordinate", "coordx", "posx", "xpos", "pointx", "xm", "points0",
                  "easting", "east"}),
      table.find({"y", "ycoord", "ycoordinate", "coordy", "posy", "ypos", "pointy", "ym", "points1",
                  "northing", "north"}),
      table.find({"z", "zcoord", "zcoordinate", "coordz", "posz", "zpos", "pointz", "zm", "points2",
                  "elevation", "elev", "height", "altitude"})};
  if (columns[2] < 0) columns.pop_back();
  return std::ranges::min(columns) >= 0 ? columns : std::vector<int>{};
}

/// A first column that counts the rows is an id, unless the rest suggest a small grid or a line.
bool starts_with_id(const Table& table, const std::vector<int>& columns) {
  constexpr int fewest_rows = 8;
  if (columns.size() < 3 || !table.counts_up(columns[0])) return false;
  std::vector<std::vector<double>> others(columns.size());
  bool has_fraction = false;
  Table copy = table;
  while (count_of(others[1]) < 4 * fewest_rows && copy.next()) {
    for (int i = 1; i < count_of(columns); ++i) {
      has_fraction |= !is_plain_integer(copy.field(columns[i]));
      others[i].push_back(parse_number(copy.field(columns[i])).value_or(std::nan("")));
    }
  }
  const auto is_straight = [](const std::vector<double>& values) {
    for (std::size_t i = 2; i < values.size(); ++i) {
      if (!(std::abs(values[i] - 2 * values[i - 1] + values[i - 2]) <= 1e-9 * std::abs(values[i])))
        return false;
    }
    return true;
  };
  const int rows = count_of(others[1]);
  return (has_fraction || rows >= fewest_rows) &&
         (rows < 3 || !std::ranges::all_of(others, is_straight));
}

std::vector<int> unnamed_columns(const Table& table, const Source& source) {
  constexpr std::array scan_extensions{".xyz", ".pts", ".pwn", ".asc", ".xyzn", ".xyzrgb", ".xyzi"};
  const bool is_scan = std::ranges::count(scan_extensions, source.extension) > 0;
  std::vector<int> columns = table.numeric_columns();
  const int named_id =
      table.find({"id", "index", "idx", "no", "nr", "node", "fid", "pointid", "unnamed0", ""});
  if (named_id >= 0 && columns.size() > 1) {
    std::erase(columns, named_id);
  } else if (source.extension == ".cnode" ||
             (!(is_scan && columns.size() == 3) && starts_with_id(table, columns))) {
    warn(
        source.options.warn,
        fmt::format("column {} counts the rows and is taken for an id; see --columns", columns[0]));
    if (columns.size() > 1) columns.erase(columns.begin());
  }
  if (is_scan && columns.size() > 3) columns.resize(3);
  return columns;
}

std::vector<int> usual_columns(const Table& table, const Source& source) {
  std::vector<int> geographic = geographic_columns(table);
  const std::vector<int> cartesian = cartesian_columns(table);
  const std::optional<Metric> metric = source.options.metric;
  if (!geographic.empty() && !cartesian.empty() && !metric) {
    throw InputError{
        "header: it has both x and y, and latitude and longitude; choose with --columns"};
  }
  if (!geographic.empty() && (cartesian.empty() || metric == Metric::great_circle))
    return geographic;
  if (!cartesian.empty() && metric == Metric::great_circle) {
    throw InputError{
        "header: x and y do not say which is the latitude; name it first in --columns"};
  }
  if (cartesian.empty() && table.find({"lat", "latitude", "lon", "lng", "longitude"}) >= 0) {
    throw InputError{"header: it names only one of latitude and longitude; choose with --columns"};
  }
  return cartesian.empty() ? unnamed_columns(table, source) : cartesian;
}

/// A table of distances may name its rows and columns, with numbers too.
Dataset read_distance_table(Table table, const ReadOptions& options) {
  const std::vector<int> columns = pick_columns(options, table.names(), table.numeric_columns());
  table.use(columns);
  std::vector<double> entries;
  const auto read_row = [&] {
    for (const int column : columns)
      entries.push_back(table.lines().checked_weight(table.number(column)));
  };
  while (table.next()) read_row();
  const std::size_t width = columns.size();
  const std::size_t rows = entries.size() / width;
  if (rows == width + 1) entries.erase(entries.begin(), entries.begin() + std::ssize(columns));
  if (rows + 1 == width && table.has_header()) {
    for (std::size_t i = 0; i < rows * rows; ++i) entries[i] = entries[i + i / rows + 1];
    entries.resize(rows * rows);
    return make_points(std::move(entries), numbered_names(static_cast<int>(rows)), options);
  }
  return make_points(std::move(entries), numbered_names(count_of(columns)), options);
}

}  // namespace

Dataset read_point_table(const Source& source) {
  const ReadOptions& options = source.options;
  Table table{source.bytes, options};
  if (options.metric == Metric::matrix) return read_distance_table(table, options);
  std::vector<int> columns = options.columns.empty() ? usual_columns(table, source)
                                                     : pick_columns(options, table.names(), {});
  const std::vector<int> geographic = geographic_columns(table);
  const bool on_earth = options.metric.value_or(Metric::great_circle) == Metric::great_circle &&
                        std::ranges::is_permutation(columns, geographic);
  if (on_earth) columns = geographic;

  table.use(columns);
  std::vector<double> rows;
  detail::reserve_in_huge_pages(rows, table.lines().expected_items(columns.size()));
  while (table.next()) {
    for (const int column : columns)
      rows.push_back(table.lines().checked_coordinate(table.number(column)));
    if (on_earth && std::abs(rows[rows.size() - 2]) > 90 && std::isfinite(rows[rows.size() - 2])) {
      table.lines().fail(quote(table.field(columns[0])) +
                         " is not a latitude in degrees; see --metric");
    }
  }
  return make_points(std::move(rows), names_at(table.names(), columns), options,
                     on_earth ? Metric::great_circle : Metric::euclidean);
}

}  // namespace spancover::io
