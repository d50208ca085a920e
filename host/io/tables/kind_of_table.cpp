// Tells points from edges, in a table of text that does not say which it holds.
#include <algorithm>
#include <set>

#include "core/task.hpp"
#include "io/dataset/doubts.hpp"
#include "io/tables/tables.hpp"

namespace spancover::io {
namespace {

/// Those of two columns, if both hold only plain whole numbers.
EdgeSigns signs_of(TextTable table, int first, int second) {
  std::vector<std::array<std::int64_t, 2>> ends;
  while (table.next()) {
    if (!is_plain_integer(table.field(first)) || !is_plain_integer(table.field(second))) return {};
    ends.push_back({parse_integer(table.field(first)).value_or(0),
                    parse_integer(table.field(second)).value_or(0)});
  }
  return edge_signs(ends);
}

bool has_fraction(TextTable table, int column) {
  while (table.next()) {
    if (!is_plain_integer(table.field(column))) return true;
  }
  return false;
}

/// Whether a table that could be anything has dictionaries, or words that are named as ends or
/// recur as ends do.
bool has_word_ends(const Source& source) try {
  constexpr int most_rows = 2000;
  ReadOptions quiet = source.options;
  quiet.warn = {};
  TextTable table{source.bytes, quiet, {.may_be_words = true, .is_ragged = true}};
  if (!table.has_words()) return false;
  if (!named_ends(table.names()).empty()) return find_column(table.names(), " x lat latitude ") < 0;
  std::array<std::set<std::string_view>, 2> seen;
  int count = 0;
  int with_two = 0;
  for (; count < most_rows && table.next(); ++count) {
    if (!table.dictionary().empty() && table.names().size() == 2) return true;
    const auto is_word = [&](int i) {
      return !seen[i].insert(table.field(i)).first->empty() && !looks_numeric(table.field(i));
    };
    with_two += (is_word(0) ? 1 : 0) * (is_word(1) ? 1 : 0);
  }
  const auto is_shared = [&](std::string_view word) { return seen[1].contains(word); };
  // One number beside two words would make points on a line, which is the less likely meaning.
  const bool recur = std::ranges::any_of(seen[0], is_shared) || table.names().size() == 3;
  return count >= 2 && table.names().size() <= 3 && 2 * with_two > count && recur;
} catch (const InputError&) {
  return false;  // The reader of points says what is wrong.
}

/// The columns of edges that only their numbers show: two of ends, perhaps after an id, and then a
/// weight, which has fractions or a weight's name. Nothing if the rows are better read as points.
std::vector<int> guess_edges(const TextTable& table) {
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
  TextTable whole = table;
  whole.next();
  whole.lines().fail(
      "rows of three whole numbers could be points or edges 'u v weight'; say which with "
      "`format=points` or `format=edges`");
}

/// Whether named ends are surely those of edges, where the rows could also be points.
bool has_true_ends(const TextTable& table) {
  const Names& names = table.names();
  if (!surely_names_ends(names)) return false;
  const std::vector<int> ends = named_ends(names);
  TextTable first_row = table;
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
  if (has_word_ends(source)) return read_edge_table(source);
  const TextTable table = open_points(source);
  const Names& names = table.names();
  if (surely_names_ends(names) && find_column(names, " x lat latitude ") < 0)
    return read_edge_table(source);
  const std::array skeleton{find_column(names, " nodeid id n rowid sampleid pointno "),
                            find_column(names, " x "), find_column(names, " y "),
                            find_column(names, " z "),
                            find_column(names, " parent parentid link ")};
  if (std::ranges::min(skeleton) >= 0 && options.neighbours == 0)
    return read_skeleton_in(table, skeleton, options);
  return read_points_in(table, source, true);
}

}  // namespace

Dataset read_point_table(const Source& source) {
  const ReadOptions& options = source.options;
  const TextTable table = open_points(source);
  Dataset dataset = read_points_in(table, source, false);
  const std::vector<int>& numeric = table.numeric_columns();
  if (!options.format.empty() || !options.columns.empty() || options.transpose ||
      options.metric == Metric::matrix || is_scan_file(source) ||
      find_column(table.names(), " x lat latitude easting ") >= 0)
    return dataset;
  if (has_word_ends(source) ||
      (numeric.size() > 2 && signs_of(table, numeric[0], numeric[1]).is_likely))
    warn(options.warn,
         "the rows are read as points, but look like edges; `format=points` confirms points");
  return dataset;
}

Dataset read_any_table(const Source& source) {
  const ReadOptions& options = source.options;
  if (options.metric == Metric::geodesic && !options.transpose) return read_geodesic_table(source);
  if (options.metric || options.transpose) return read_point_table(source);
  if (has_word_ends(source)) {
    Dataset dataset = read_edge_table(source);
    if (named_ends(dataset.columns).empty() &&
        !std::get<Graph>(dataset.input).ids.names().empty()) {
      warn(options.warn,
           "the rows look like edges between named vertices and are read so; for points use "
           "`format=points`");
    }
    return dataset;
  }
  const TextTable table = open_points(source);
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
