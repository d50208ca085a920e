#include "io/uses/cloud_files.hpp"

#include <algorithm>
#include <map>

#include "core/numbers.hpp"
#include "core/task.hpp"
#include "io/detect/detect.hpp"
#include "io/files/file.hpp"
#include "io/tables/tables.hpp"
#include "io/uses/tiles.hpp"

namespace spancover::io {
namespace {

namespace fs = std::filesystem;

struct NamedCloud {
  Dataset points;
  std::vector<double> masses{};
};

constexpr std::string_view mass_words =
    " mass weight count population pop demand supply amount quantity probability prob ";

/// By their names. An index without a name, as pandas writes it, comes last.
using IdColumns = std::map<std::string, Names, std::greater<>>;

/// Those that could be keys: all but the ones in use.
IdColumns spare_columns(const fs::path& path, const Names& used) {
  if (!fs::is_regular_file(path)) return {};
  std::string bytes = unpack(read_file(path));
  if (!is_among(detect_format(bytes, extension_of(path)), " text points ")) return {};
  const ReadOptions options;
  const TextTable table{bytes, options};
  IdColumns columns;
  for (int column = 0; column < count_of(table.names()) && table.has_header(); ++column) {
    if (std::ranges::count(used, table.names()[column]) == 0)
      columns.try_emplace(table.names()[column], table.texts(column));
  }
  return columns;
}

bool is_key_name(const std::string& name) {
  return is_id_name(name) || has_word(name, " name code ") || plain_name(name).ends_with("id");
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
std::optional<std::vector<int>> match_ids(const CloudFiles& files, const Dataset& cloud,
                                          const Dataset& masses, const WarningCallback& warning) {
  const auto& points = std::get<Points>(cloud.input);
  auto given = naming(files.masses, [&] { return spare_columns(files.masses, masses.columns); });
  if (given.empty()) return std::nullopt;
  const auto own = naming(files.points, [&] { return spare_columns(files.points, cloud.columns); });
  // A column of both files is a key if it holds the same values once each, and must be if it is
  // named as one.
  for (const bool wants_key : {true, false}) {
    for (const auto& [name, ids] : given) {
      const auto same = std::ranges::find(own, plain_name(name),
                                          [](const auto& any) { return plain_name(any.first); });
      if (same == own.end() || is_key_name(name) != wants_key) continue;
      if (same->second == ids && wants_key) return std::nullopt;
      if (auto rows = rows_of(same->second, ids)) return rows;
      if (wants_key)
        throw InputError{fmt::format("{}: column {} does not hold the ids of {}, once each",
                                     files.masses.string(), quote(name), files.points.string())};
    }
  }
  std::erase_if(given, [](const auto& column) { return !is_key_name(column.first); });
  if (given.empty()) return std::nullopt;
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
      .metric = Metric::euclidean, .decimal = reading.decimal, .convert = reading.convert};
  // A mass that is missing is judged with its point.
  options.warn = [&](std::string_view message) {
    if (message.find("no edges") == message.npos) warn(reading.warn, message);
  };
  if (!files.mass_column.empty()) options.columns = {files.mass_column};
  const fs::path& path = files.masses.empty() ? files.points : files.masses;
  Dataset masses = read_point_dataset(path, options);
  if (masses.columns.size() != 1)
    throw InputError{path.string() + ": masses are one column; choose it with `mass_column`"};
  if (files.mass_column.empty() && is_key_name(masses.columns[0]))
    throw InputError{
        fmt::format("{}: column {} holds ids, and no other has masses; see `mass_column`",
                    path.string(), quote(masses.columns[0]))};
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
  const auto mass = std::ranges::find_if(
      dataset.numeric_columns, [](const std::string& name) { return has_word(name, mass_words); });
  if (mass != dataset.numeric_columns.end() && !files.mass_option.empty()) {
    warn(options.warn,
         fmt::format("{}: column {} could hold masses, but all rows get the same; see `{}`",
                     files.points.string(), quote(*mass), files.mass_option));
  }
  return {dataset};
}

/// With `is_optional`, the mass column may be meant only for the other cloud's file of masses.
NamedCloud read_cloud(const CloudFiles& files, bool is_optional, const ReadOptions& options) {
  if (files.masses.empty() && files.mass_column.empty()) return read_without_masses(files, options);
  if (files.masses.empty() && is_optional) {
    ReadOptions quiet = options;
    quiet.warn = {};
    if (find_column(read_point_dataset(files.points, quiet).numeric_columns,
                    ' ' + plain_name(files.mass_column) + ' ') < 0 &&
        !is_plain_integer(files.mass_column)) {
      warn(options.warn, fmt::format("{}: there is no column {}, so all rows get the same mass; "
                                     "see `masses_a` and `masses_b`",
                                     files.points.string(), quote(files.mass_column)));
      return {read_point_dataset(files.points, options)};
    }
  }
  const Dataset masses = read_masses(files, options);
  const auto values = std::get<Points>(masses.input).coordinates();
  NamedCloud cloud{files.masses.empty()
                       ? read_points_without(masses.columns[0], files.points, options)
                       : read_point_dataset(files.points, options),
                   {values.begin(), values.end()}};
  const auto& points = std::get<Points>(cloud.points.input);
  if (count_of(values) != points.size()) return cloud;
  if (const auto rows = files.masses.empty() ? std::nullopt
                                             : match_ids(files, cloud.points, masses, options.warn))
    std::ranges::transform(*rows, cloud.masses.begin(), [&](int row) { return values[row]; });
  for (Vertex row = 0; row < points.size(); ++row) {
    if (!points.is_finite(row) && std::isnan(cloud.masses[row])) cloud.masses[row] = 0;
  }
  return cloud;
}

}  // namespace

std::array<Cloud, 2> read_clouds(const CloudFiles& a, const CloudFiles& b,
                                 const ReadOptions& options) {
  NamedCloud first = read_cloud(a, !b.masses.empty(), options);
  NamedCloud second = read_cloud(b, !a.masses.empty(), options);
  match_columns(first.points, second.points, a.points.string() + " and " + b.points.string(),
                options.warn);
  return {Cloud{std::get<Points>(first.points.input), std::move(first.masses)},
          Cloud{std::get<Points>(second.points.input), std::move(second.masses)}};
}

}  // namespace spancover::io
