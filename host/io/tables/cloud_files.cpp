#include "io/tables/cloud_files.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "core/numbers.hpp"
#include "core/task.hpp"
#include "io/detect.hpp"
#include "io/files/file.hpp"
#include "io/tables/tables.hpp"

namespace spancover::io {
namespace {

namespace fs = std::filesystem;

struct NamedCloud {
  Cloud cloud;
  Names columns;
};

/// By their plain names. An index without a name, as pandas writes it, comes last.
using IdColumns = std::map<std::string, Names, std::greater<>>;

IdColumns id_columns(const fs::path& path) {
  if (!fs::is_regular_file(path)) return {};
  std::string bytes = unpack(read_file(path));
  if (!is_among(detect_format(bytes, extension_of(path)), " text points ")) return {};
  const ReadOptions options;
  NumberTable table{bytes, options};
  std::map<int, Names> texts;
  for (int column = 0; column < count_of(table.names()) && table.has_header(); ++column) {
    if (is_id_name(table.names()[column]) || has_word(table.names()[column], " name code "))
      texts[column] = {};
  }
  while (!texts.empty() && table.next()) {
    for (auto& [column, ids] : texts) ids.emplace_back(table.field(column));
  }
  IdColumns columns;
  for (auto& [column, ids] : texts)
    columns.try_emplace(plain_name(table.names()[column]), std::move(ids));
  return columns;
}

/// For each of `wanted`, its row in `given`. Nothing unless both hold the same ids, once each.
std::optional<std::vector<int>> rows_of(const Names& wanted, const Names& given) {
  std::map<std::string_view, int> rows;
  for (int row = 0; row < count_of(given); ++row) rows[given[row]] = row;
  if (rows.size() != given.size() || wanted.size() != given.size()) return std::nullopt;
  std::vector<int> found;
  for (const std::string& id : wanted) {
    const auto row = rows.extract(id);
    if (row.empty()) return std::nullopt;
    found.push_back(row.mapped());
  }
  return found;
}

/// For each point, its row in the file of masses. Nothing if the two go by their order.
std::optional<std::vector<int>> match_ids(const CloudFiles& files, const Points& points,
                                          const WarningCallback& warning) {
  const auto given = naming(files.masses, [&] { return id_columns(files.masses); });
  if (given.empty()) return std::nullopt;
  const auto own = naming(files.points, [&] { return id_columns(files.points); });
  for (const auto& [name, ids] : given) {
    if (!own.contains(name)) continue;
    if (own.at(name) == ids) return std::nullopt;
    if (auto rows = rows_of(own.at(name), ids)) return rows;
    throw InputError{fmt::format("{}: column {} does not hold the ids of {}, once each",
                                 files.masses.string(), quote(name), files.points.string())};
  }
  const Names& ids = given.begin()->second;
  for (const auto& column : own) {
    if (auto rows = rows_of(column.second, ids)) return rows;
  }
  for (const int first : {0, 1}) {
    Names numbers;
    for (Vertex row = 0; row < points.size(); ++row)
      numbers.push_back(std::to_string(points.ids().of(row) + first));
    if (auto rows = rows_of(numbers, ids)) return rows;
  }
  warn(warning, fmt::format("{}: its ids are not those of {}, so the masses go by their order",
                            files.masses.string(), files.points.string()));
  return std::nullopt;
}

Dataset read_masses(const CloudFiles& files, const ReadOptions& reading) {
  ReadOptions options{
      .metric = Metric::euclidean, .decimal = reading.decimal, .warn = reading.warn};
  if (!files.mass_column.empty()) options.columns = {files.mass_column};
  const fs::path& path = files.masses.empty() ? files.points : files.masses;
  Dataset masses = read_point_dataset(path, options);
  if (masses.columns.size() != 1)
    throw InputError{path.string() + ": masses are one column; choose it with `mass_column`"};
  return masses;
}

/// The points, among whose coordinates `mass` never is.
Dataset read_points_without(const std::string& mass, const fs::path& path, ReadOptions options) {
  const WarningCallback warning = std::exchange(options.warn, {});
  Names columns = read_point_dataset(path, options).columns;
  if (std::erase(columns, mass) > 0) {
    if (columns.empty() || !options.columns.empty())
      throw InputError{fmt::format(
          "{}: column {} cannot be both the mass and a coordinate; see `columns` and `mass_column`",
          path.string(), quote(mass))};
    options.columns = columns;
  }
  options.warn = warning;
  return read_point_dataset(path, options);
}

NamedCloud read_without_masses(const CloudFiles& files, const ReadOptions& options) {
  const Dataset dataset = read_point_dataset(files.points, options);
  const auto mass = std::ranges::find_if(dataset.numeric_columns, [](const std::string& name) {
    return has_word(
        name, " mass weight count population pop demand supply amount quantity probability prob ");
  });
  if (mass != dataset.numeric_columns.end() && !files.mass_option.empty()) {
    warn(options.warn,
         fmt::format("{}: column {} could hold masses, but all rows get the same; see `{}`",
                     files.points.string(), quote(*mass), files.mass_option));
  }
  return {{std::get<Points>(dataset.input)}, dataset.columns};
}

NamedCloud read_cloud(const CloudFiles& files, const ReadOptions& options) {
  if (files.masses.empty() && files.mass_column.empty()) return read_without_masses(files, options);
  const Dataset masses = read_masses(files, options);
  const Dataset dataset = files.masses.empty()
                              ? read_points_without(masses.columns[0], files.points, options)
                              : read_point_dataset(files.points, options);
  const auto values = std::get<Points>(masses.input).coordinates();
  Cloud cloud{std::get<Points>(dataset.input), {values.begin(), values.end()}};
  if (files.masses.empty() || count_of(values) != cloud.points.size())
    return {cloud, dataset.columns};
  if (const auto rows = match_ids(files, cloud.points, options.warn))
    std::ranges::transform(*rows, cloud.masses.begin(), [&](int row) { return values[row]; });
  return {cloud, dataset.columns};
}

Points with_columns(const Points& points, const std::vector<int>& columns) {
  std::vector<double> rows;
  for (Vertex row = 0; row < points.size(); ++row) {
    for (const int column : columns) rows.push_back(points.row(row)[column]);
  }
  return {std::move(rows), points.dimension(), points.metric(), points.ids()};
}

}  // namespace

std::array<Cloud, 2> read_clouds(const CloudFiles& a, const CloudFiles& b,
                                 const ReadOptions& options) {
  NamedCloud first = read_cloud(a, options);
  NamedCloud second = read_cloud(b, options);
  bool is_misplaced = false;
  for (NamedCloud* each : {&first, &second})
    std::ranges::transform(each->columns, each->columns.begin(), lower);
  for (int i = 0; i < count_of(first.columns); ++i) {
    const auto same = std::ranges::find(second.columns, first.columns[i]);
    is_misplaced |= same != second.columns.end() && same - second.columns.begin() != i &&
                    !is_plain_integer(*same);
  }
  if (!is_misplaced) return {first.cloud, second.cloud};
  if (const auto columns = rows_of(first.columns, second.columns)) {
    second.cloud.points = with_columns(second.cloud.points, *columns);
  } else {
    warn(options.warn, fmt::format("the coordinates have the names {} in {} and {} in {}, and are "
                                   "matched by their order; see `columns`",
                                   fmt::join(first.columns, ","), a.points.string(),
                                   fmt::join(second.columns, ","), b.points.string()));
  }
  return {first.cloud, second.cloud};
}

}  // namespace spancover::io
