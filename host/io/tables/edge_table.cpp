// Edge lists in tables of text, and how to tell them from points.
#include <algorithm>

#include "core/numbers.hpp"
#include "core/task.hpp"
#include "io/dataset/doubts.hpp"
#include "io/graphs/directions.hpp"
#include "io/tables/end_names.hpp"
#include "io/tables/header.hpp"
#include "io/tables/tables.hpp"
#include "io/tables/word_rows.hpp"

namespace spancover::io {
namespace {

/// Whether the first rows of a column are whole seconds or milliseconds since 1970, as of late.
bool holds_times(NumberTable table, int column) {
  constexpr int most_rows = 100;
  int rows = 0;
  for (; rows < most_rows && table.next(); ++rows) {
    const std::int64_t value = parse_integer(table.field(column)).value_or(0);
    const std::int64_t seconds = value > 100'000'000'000 ? value / 1000 : value;
    if (seconds < 600'000'000 || seconds > 2'500'000'000) return false;
  }
  return rows > 0;
}

/// Those of two columns, if both hold only plain whole numbers.
EdgeSigns signs_of(NumberTable table, int first, int second) {
  std::vector<std::array<std::int64_t, 2>> ends;
  while (table.next()) {
    if (!is_plain_integer(table.field(first)) || !is_plain_integer(table.field(second))) return {};
    ends.push_back({parse_integer(table.field(first)).value_or(0),
                    parse_integer(table.field(second)).value_or(0)});
  }
  return edge_signs(ends);
}

bool has_fraction(NumberTable table, int column) {
  while (table.next()) {
    if (!is_plain_integer(table.field(column))) return true;
  }
  return false;
}

std::vector<int> with_named_weight(const NumberTable& table, std::vector<int> ends,
                                   const ReadOptions& options) {
  std::vector<int> others = table.numeric_columns();
  std::erase_if(others, [&](int column) { return std::ranges::count(ends, column) > 0; });
  if (const int weight = named_weight(table.names(), others, options); weight >= 0)
    ends.push_back(weight);
  return ends;
}

/// The two ends, and the weight if there is one.
std::vector<int> edge_columns(const NumberTable& table, const Source& source) {
  const ReadOptions& options = source.options;
  if (!options.columns.empty()) return pick_columns(options, table.names(), {});
  std::vector<int> columns = table.numeric_columns();
  if (const std::vector<int> ends = named_ends(table.names()); !ends.empty())
    return with_named_weight(table, ends, options);
  if (table.has_header() && columns.size() > 2) {
    const bool has_id = columns.size() > 3 &&
                        (is_id_name(table.names()[columns[0]]) || table.counts_up(columns[0]));
    if (has_id) columns.erase(columns.begin());
    if (has_id && columns.size() == 3) return columns;
    return with_named_weight(table, {columns[0], columns[1]}, options);
  }
  if (columns.size() == 4 && source.extension == ".cedge") {
    columns.erase(columns.begin());
  } else if (columns.size() == 4 && holds_times(table, columns[3])) {
    columns.pop_back();
    warn(options.warn, "the rows are read as 'u v weight time'; for another meaning see `columns`");
  } else if (columns.size() == 4 && table.counts_up(columns[0])) {
    columns.erase(columns.begin());
    warn(options.warn, "the rows are read as 'id u v weight'; for another meaning see `columns`");
  } else if (columns.size() == 3 && holds_times(table, columns[2])) {
    warn(options.warn,
         "the third column is read as the weight, but looks like a time; see `columns`");
  }
  return columns;
}

/// Nothing if `number_of` has no number for some end.
template <class F>
std::optional<std::vector<NamedArc>> read_arcs(NumberTable table, const std::vector<int>& columns,
                                               const ReadOptions& options, const F& number_of) {
  TableArcs arcs{table.names(), columns};
  arcs.reserve(table.lines().expected_items(3) / 3);
  while (table.next()) {
    const std::optional<std::int64_t> u = number_of(table, columns[0]);
    const std::optional<std::int64_t> v = number_of(table, columns[1]);
    if (!u || !v) return std::nullopt;
    arcs.add(table, {*u, *v, columns.size() == 3 ? table.number(columns[2]) : 1});
  }
  return std::move(arcs).finish(options);
}

/// A gap, a real number or a repeated header is no name; it must be a whole number.
std::string end_name(const NumberTable& table, int column) {
  const std::string_view text = table.field(column);
  const bool is_real = looks_numeric(text) && text.find_first_of(".,") != std::string_view::npos;
  if (is_real || is_missing(text) ||
      (table.has_header() && text == table.names()[column] && !looks_numeric(text)))
    return std::to_string(table.integer(column));
  return unquoted(text);
}

Dataset read_graph_in(const NumberTable& table, const std::vector<int>& columns,
                      const ReadOptions& options) {
  const auto as_printed = [](const NumberTable& row, int column) {
    return as_printed_integer(row.field(column));
  };
  if (const auto arcs = read_arcs(table, columns, options, as_printed))
    return make_graph(*arcs, options);
  EndNames names;
  const auto by_name = [&](const NumberTable& row, int column) {
    return names.number_of(end_name(row, column));
  };
  auto arcs = read_arcs(table, columns, options, by_name).value_or(std::vector<NamedArc>{});
  return std::move(names).graph_of_numbers(std::move(arcs), options);
}

Dataset read_edges_in(NumberTable table, const std::vector<int>& columns,
                      const ReadOptions& options) {
  NumberTable first_row = table;
  first_row.next();
  require_edge_columns(columns, first_row.lines());
  if (table.has_header() && are_units(first_row.fields())) table = first_row;
  table.use({columns.back()});
  Dataset dataset = read_graph_in(table, columns, options);
  dataset.format = "edges";
  dataset.columns = names_at(table.names(), columns);
  return dataset;
}

/// The columns of edges that only their numbers show: two of ends, perhaps after an id, and then a
/// weight, which has fractions or a weight's name. Nothing if the rows are better read as points.
std::vector<int> guess_edges(const NumberTable& table) {
  std::vector<int> columns = table.numeric_columns();
  if (columns.size() == 4 &&
      (table.has_header() ? is_id_name(table.names()[columns[0]]) : table.counts_up(columns[0]))) {
    columns.erase(columns.begin());
  }
  if (columns.size() != 3) return {};
  const EdgeSigns signs = signs_of(table, columns[0], columns[1]);
  const bool is_bare = !table.has_header() && table.numeric_columns().size() == 3;
  const bool is_classic = is_bare && signs.ends_recur && !table.counts_up(columns[0]);
  const bool is_named = has_word(table.names()[columns[2]], " weight length distance dist cost ");
  if (!is_classic && !signs.is_likely && !(is_named && signs.ends_recur)) return {};
  if (is_named || has_fraction(table, columns[2])) return columns;
  if (!is_classic) return {};
  NumberTable whole = table;
  whole.next();
  whole.lines().fail(
      "rows of three whole numbers could be points or edges 'u v weight'; say which with "
      "`format=points` or `format=edges`");
}

/// Whether named ends are surely those of edges, where the rows could also be points. The names u
/// and v are as common for pixels and velocities, so they need a weight beside them.
bool has_true_ends(const NumberTable& table) {
  const Names& names = table.names();
  const std::vector<int> ends = table.has_header() ? named_ends(names) : std::vector<int>{};
  if (ends.empty() ||
      (plain_name(names[ends[0]]) == "u" && find_column(names, " weight length cost ") < 0))
    return false;
  NumberTable first_row = table;
  first_row.next();
  const auto is_word = [&](int column) { return !looks_numeric(first_row.field(column)); };
  if (std::ranges::all_of(ends, is_word)) return find_column(names, " weight length cost ") >= 0;
  const EdgeSigns signs = signs_of(table, ends[0], ends[1]);
  return signs.ends_recur || signs.is_likely;
}

/// A graph's own distances are its geodesics, so that metric does not say that the rows are points.
Dataset read_geodesic_table(const Source& source) {
  const ReadOptions& options = source.options;
  if (!options.columns.empty()) return read_point_table(source);
  const NumberTable table = open_points(source);
  if (has_true_ends(table) && find_column(table.names(), " x lat latitude ") < 0)
    return read_edge_table(source);
  return read_points_in(table, source, true);
}

}  // namespace

Dataset read_edge_table(const Source& source) {
  if (has_word_ends(source.bytes, source.options, true)) return read_word_edges(source);
  const NumberTable table = open_table(source.bytes, source.options);
  return read_edges_in(table, edge_columns(table, source), source.options);
}

Dataset read_any_table(const Source& source) {
  const ReadOptions& options = source.options;
  if (options.metric == Metric::geodesic && !options.transpose) return read_geodesic_table(source);
  if (options.metric || options.transpose) return read_point_table(source);
  if (has_word_ends(source.bytes, options, false)) {
    Dataset dataset = read_word_edges(source);
    if (named_ends(dataset.columns).empty() &&
        !std::get<Graph>(dataset.input).ids.names().empty()) {
      warn(options.warn,
           "the rows look like edges between named vertices and are read so; for points use "
           "`format=points`");
    }
    return dataset;
  }
  const NumberTable table = open_points(source);
  const Names& names = table.names();
  const bool has_axes =
      table.has_header() && (find_column(names, " x lat latitude easting ") >= 0 ||
                             !geographic_columns(names, table.numeric_columns()).empty());
  if (has_axes && options.columns.empty() && has_true_ends(table)) {
    warn(options.warn,
         "the header names both ends and coordinates, and the rows are read as edges; for points "
         "use `format=points`");
    return read_edge_table(source);
  }
  if (has_axes && (find_column(names, " x lat latitude ") >= 0 || named_ends(names).empty()))
    return read_points_in(table, source, false);
  if (table.has_header() && !named_ends(names).empty())
    return read_edges_in(table, edge_columns(table, source), options);
  const std::vector<int> columns =
      options.columns.empty() ? guess_edges(table) : std::vector<int>{};
  if (columns.empty()) return read_points_in(table, source, true);
  warn(options.warn,
       "the rows look like edges 'u v weight' and are read so; for points use `format=points`");
  return read_edges_in(table, columns, options);
}

}  // namespace spancover::io
