// Edge lists in tables of text.
#include <algorithm>

#include "core/numbers.hpp"
#include "core/task.hpp"
#include "io/tables/directions.hpp"
#include "io/tables/end_names.hpp"
#include "io/tables/header.hpp"
#include "io/tables/tables.hpp"

namespace spancover::io {
namespace {

/// Whether the first rows of a column are whole seconds or milliseconds since 1970, as of late.
bool holds_times(TextTable table, int column) {
  constexpr int most_rows = 100;
  int rows = 0;
  for (; rows < most_rows && table.next(); ++rows) {
    const std::int64_t value = parse_integer(table.field(column)).value_or(0);
    const std::int64_t seconds = value > 100'000'000'000 ? value / 1000 : value;
    if (seconds < 600'000'000 || seconds > 2'500'000'000) return false;
  }
  return rows > 0;
}

std::vector<int> with_named_weight(const TextTable& table, std::vector<int> ends,
                                   const ReadOptions& options) {
  std::vector<int> others = table.numeric_columns();
  std::erase_if(others, [&](int column) { return std::ranges::count(ends, column) > 0; });
  if (const int weight = named_weight(table.names(), others, options); weight >= 0)
    ends.push_back(weight);
  return ends;
}

/// The text after a key of a Python dictionary, up to the next comma.
std::optional<std::string_view> entry_of(std::string_view dictionary, std::string_view key) {
  const std::size_t at = std::min(dictionary.find(fmt::format("'{}':", key)),
                                  dictionary.find(fmt::format("\"{}\":", key)));
  if (at == std::string_view::npos) return std::nullopt;
  std::string_view value = dictionary.substr(at + key.size() + 3);
  value = trim(value.substr(0, value.find_first_of(",}")));
  // NumPy 2 prints np.float64(2.5).
  if (value.ends_with(')'))
    value = value.substr(value.find('(') + 1, value.size() - value.find('(') - 2);
  return value;
}

/// The key that holds the weights, from the first dictionary that is not empty.
std::string weight_key(TextTable table, const ReadOptions& options) {
  while (table.next() && table.dictionary().size() <= 2) {
  }
  for (const char* key : {"weight", "length", "distance", "dist", "cost"}) {
    if (entry_of(table.dictionary(), key)) return key;
  }
  if (table.dictionary().size() > 2) {
    warn(options.warn,
         fmt::format("line {}: {} holds no 'weight' or 'length', so each edge has weight 1",
                     table.lines().number(), quote(table.dictionary())));
  }
  return {};
}

double weight_under(const std::string& key, const TextTable& row) {
  const auto text = entry_of(row.dictionary(), key);
  if (!text) row.lines().fail(fmt::format("this edge has no '{}', where the others have one", key));
  const auto weight = parse_number(*text);
  if (!weight) row.lines().fail(quote(*text) + " is not a weight");
  return *weight;
}

/// Among numbers, a gap, a real number or a repeated header is no name; it must be a whole number.
std::string end_name(const TextTable& table, int column, bool is_among_numbers) {
  const std::string_view text = table.field(column);
  if (!is_among_numbers && text.empty()) table.lines().fail("an end has no name");
  if (!is_among_numbers) return unquoted(text);
  const bool is_real = looks_numeric(text) && text.find_first_of(".,") != std::string_view::npos;
  const bool is_odd = is_real || is_missing(text) ||
                      (table.has_header() && text == table.names()[column] && !looks_numeric(text));
  return is_odd ? std::to_string(table.integer(column)) : unquoted(text);
}

Dataset read_graph_in(const TextTable& table, const std::vector<int>& columns,
                      const std::string& key, const ReadOptions& options) {
  // Nothing if `number_of` has no number for some end.
  const auto read_arcs = [&](const auto& number_of) -> std::optional<std::vector<NamedArc>> {
    TableArcs arcs{table, columns};
    for (TextTable row = table; row.next();) {
      const std::optional<std::int64_t> u = number_of(row, columns[0]);
      const std::optional<std::int64_t> v = number_of(row, columns[1]);
      if (!u || !v) return std::nullopt;
      arcs.add(row, {*u, *v,
                     columns.size() == 3 ? row.number(columns[2])
                     : key.empty()       ? 1
                                         : weight_under(key, row)});
    }
    return std::move(arcs).finish(options);
  };
  if (const auto arcs = read_arcs(
          [](const TextTable& row, int column) { return as_printed_integer(row.field(column)); }))
    return make_graph(*arcs, options);
  const auto is_numeric = [&](int end) {
    return std::ranges::count(table.numeric_columns(), columns[end]) > 0;
  };
  const bool are_numbers = is_numeric(0) && is_numeric(1) &&
                           !(table.has_words() && std::max(columns[0], columns[1]) < 2);
  EndNames names;
  auto arcs = read_arcs([&](const TextTable& row, int column) {
    return names.number_of(end_name(row, column, are_numbers));
  });
  return std::move(names).graph(std::move(arcs).value_or(std::vector<NamedArc>{}), options);
}

}  // namespace

std::vector<int> edge_columns(const TextTable& table, const Source& source) {
  const ReadOptions& options = source.options;
  if (!options.columns.empty()) return pick_columns(options, table.names(), {});
  std::vector<int> columns = table.numeric_columns();
  if (const std::vector<int> ends = named_ends(table.names()); !ends.empty())
    return with_named_weight(table, ends, options);
  if (table.has_words() && table.has_header()) return with_named_weight(table, {0, 1}, options);
  if (table.has_words()) {
    std::erase_if(columns, [](int column) { return column < 2; });
    return joined<int>({{0, 1}, columns});
  }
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

Dataset read_edges_in(TextTable table, const std::vector<int>& columns,
                      const ReadOptions& options) {
  TextTable first_row = table;
  first_row.next();
  require_edge_columns(columns, first_row.lines());
  if (table.has_header() && !table.has_words() && are_units(first_row.fields())) table = first_row;
  if (columns.size() == 3) table.use({columns.back()});
  const std::string key =
      columns.size() == 2 && table.has_words() ? weight_key(table, options) : "";
  Dataset dataset = read_graph_in(table, columns, key, options);
  dataset.format = "edges";
  dataset.columns = names_at(table.names(), columns);
  if (!key.empty()) dataset.columns.push_back(key);
  return dataset;
}

Dataset read_edge_table(const Source& source) {
  const TextTable table = open_table(source.bytes, source.options, {.may_be_words = true});
  return read_edges_in(table, edge_columns(table, source), source.options);
}

}  // namespace spancover::io
