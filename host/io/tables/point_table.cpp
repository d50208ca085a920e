// Points, or a table of distances, in a table of text.
#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "core/numbers.hpp"
#include "core/task.hpp"
#include "io/dataset/doubts.hpp"
#include "io/tables/table.hpp"
#include "io/tables/tables.hpp"

namespace spancover::io {
namespace {

/// A first column that counts the rows is an id, unless the rest suggest a small grid or a line.
bool starts_with_id(const TextTable& table, const std::vector<int>& columns) {
  constexpr int fewest_rows = 8;
  if (columns.size() < 3 || !table.counts_up(columns[0], columns.size() > 3)) return false;
  std::vector<std::vector<double>> others(columns.size());
  bool has_fraction = false;
  TextTable copy = table;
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

/// Whether the first rows start with whole numbers that all differ, and go on with fractions.
bool starts_with_point_numbers(TextTable table, const std::vector<int>& columns) {
  constexpr std::size_t most_rows = 200;
  std::set<std::string_view> numbers;
  bool has_fraction = false;
  while (numbers.size() < most_rows && table.next()) {
    const std::string_view number = table.field(columns[0]);
    if (!is_plain_integer(number) || number[0] == '-' || !numbers.insert(number).second)
      return false;
    has_fraction = has_fraction || !is_plain_integer(table.field(columns[1]));
  }
  return has_fraction && numbers.size() > 2;
}

std::vector<int> unnamed_columns(const TextTable& table, const Columns& all, const Source& source) {
  const bool is_scan = is_scan_file(source);
  std::vector<int> columns = without_ids(all);
  const bool has_id = columns != all.numeric;
  if (!has_id && (source.extension == ".cnode" ||
                  (!(is_scan && columns.size() == 3) && starts_with_id(table, columns)))) {
    warn(
        source.options.warn,
        fmt::format("column {} counts the rows and is taken for an id; see `columns`", columns[0]));
    if (columns.size() > 1) columns.erase(columns.begin());
  } else if (!has_id && is_scan && columns.size() > 3 &&
             starts_with_point_numbers(table, columns)) {
    warn(source.options.warn,
         fmt::format("column {} is read as x, but looks like point numbers; choose with `columns`",
                     columns[0]));
  }
  if (is_scan && columns.size() > 3) columns.resize(3);
  return columns;
}

/// Its geometry is in a column of text, and its numbers are only attributes.
void refuse_wkt(std::string_view text) {
  const std::string start = lower(text.substr(0, 1 << 14));
  for (const char* mark :
       {"point (", "point(", "point z", "linestring", "polygon (", "polygon(("}) {
    const std::size_t place = start.find(mark);
    const std::size_t next = start.find_first_not_of(
        "pointlesrgyzm (", place == std::string::npos ? start.size() : place);
    if (next == std::string::npos || !(is_digit(start[next]) || start[next] == '-')) continue;
    throw InputError{
        fmt::format("byte {}: the coordinates are in WKT, which is not read; give x and y columns "
                    "of their own, or see `columns`",
                    place)};
  }
}

/// A table of distances may name its rows and columns, with numbers too.
Dataset read_distance_table(TextTable table, const ReadOptions& options) {
  const std::vector<int> columns = pick_columns(options, table.names(), table.numeric_columns());
  table.use(columns);
  std::vector<double> entries;
  const auto read_row = [&] {
    for (const int column : columns) {
      // Rounding can leave a zero just below 0. Points tells whether that is all.
      const double entry = table.number(column);
      entries.push_back(entry < 0 && entry > -1e-6 ? entry : table.lines().checked_weight(entry));
    }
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

/// A latitude is checked here, where its line is known.
Columns columns_in(const TextTable& table, const int& latitude) {
  const auto numbers = [&table, &latitude](const std::vector<int>& columns) {
    TextTable row = table;
    row.use(columns);
    std::vector<double> rows;
    detail::reserve_in_huge_pages(rows, row.lines().expected_items(columns.size()));
    while (row.next()) {
      for (const int column : columns) {
        const double value = rows.emplace_back(row.coordinate(column));
        if (column == latitude && std::abs(value) > 90 && std::isfinite(value))
          row.lines().fail(quote(row.field(column)) +
                           " is not a latitude in degrees; see `metric`");
      }
    }
    return rows;
  };
  return {table.names(), numbers, table.numeric_columns(),
          [&table](int column) { return table.texts(column); }, true};
}

}  // namespace

bool is_scan_file(const Source& source) {
  return is_among(source.extension, " .xyz .pts .pwn .asc .xyzn .xyzrgb .xyzi ");
}

Dataset read_points_in(const TextTable& table, const Source& source, bool may_be_edges) {
  const ReadOptions& options = source.options;
  if (options.metric == Metric::matrix) return read_distance_table(table, options);
  int latitude = -1;
  const Columns all = columns_in(table, latitude);
  if (options.transpose) {
    std::vector<double> rows = all.numbers(all.numeric);
    int width = count_of(all.numeric);
    transpose(rows, width);
    return select_points(std::move(rows), numbered_names(width), options);
  }
  const std::optional<Axes> axes = choose_axes(all, options);
  if (!axes) refuse_wkt(source.bytes);
  if (axes && axes->on_earth &&
      options.metric.value_or(Metric::great_circle) == Metric::great_circle &&
      options.no_data.empty() && options.where.empty())
    latitude = axes->columns[0];
  Dataset dataset =
      points_at(all, axes ? *axes : Axes{unnamed_columns(table, all, source)}, options);
  if (!axes && !(is_scan_file(source) && dataset.columns.size() <= 3))
    doubt_points(dataset, options, may_be_edges);
  doubt_scan(dataset, options);
  return dataset;
}

TextTable open_points(const Source& source) {
  try {
    return open_table(source.bytes, source.options);
  } catch (const InputError&) {
    refuse_wkt(source.bytes);  // A likelier cause than a want of numbers.
    throw;
  }
}

}  // namespace spancover::io
