#include "io/uses/tiles.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "core/task.hpp"
#include "io/dataset/dataset.hpp"
#include "io/dataset/names.hpp"

namespace spancover::io {
namespace {

/// One tile may name the system of its heights where the other does not.
bool may_be_one_system(const std::string& a, const std::string& b) {
  return a.empty() || b.empty() || (a + " + ").starts_with(b + " + ") ||
         (b + " + ").starts_with(a + " + ");
}

}  // namespace

void match_columns(const Dataset& first, Dataset& second, const std::string& files,
                   const WarningCallback& warning) {
  std::vector<int> order;
  bool is_misplaced = false;
  for (const std::string& name : first.columns) {
    const auto same = std::ranges::find(second.columns, lower(name), lower);
    order.push_back(static_cast<int>(same - second.columns.begin()));
    is_misplaced |= same != second.columns.end() && order.back() != count_of(order) - 1 &&
                    !is_plain_integer(name);
  }
  if (!is_misplaced) return;
  if (std::ranges::is_permutation(order, numbers_below(count_of(second.columns)))) {
    const auto& points = std::get<Points>(second.input);
    second.input = with_axes(points, order, points.metric());
  } else {
    warn(warning,
         fmt::format("{}: the coordinates have the names {} and {}, and are matched by their "
                     "order; see `columns`",
                     files, fmt::join(first.columns, ","), fmt::join(second.columns, ",")));
  }
}

Dataset join_tiles(std::vector<Dataset> tiles, std::span<const std::filesystem::path> paths,
                   const WarningCallback& warning) {
  const auto points_of = [&](std::size_t i) -> const Points& {
    const auto* points = std::get_if<Points>(&tiles[i].input);
    if (points != nullptr && points->metric() != Metric::matrix) return *points;
    throw InputError{paths[i].string() + ": only points can be one of several tiles"};
  };
  Dataset whole{points_of(0), tiles[0].format, tiles[0].columns};
  const auto& first = std::get<Points>(whole.input);
  std::vector<double> rows;
  std::vector<Triangle> faces;
  for (std::size_t i = 0; i < tiles.size(); ++i) {
    const auto refuse = [&](std::size_t other, std::string_view what, const auto& a,
                            const auto& b) {
      throw InputError{fmt::format("{} and {} cannot be tiles of one cloud: their {} are {} and {}",
                                   paths[other].string(), paths[i].string(), what, a, b)};
    };
    if (points_of(i).dimension() != first.dimension())
      refuse(0, "dimensions", first.dimension(), points_of(i).dimension());
    if (points_of(i).metric() != first.metric())
      refuse(0, "metrics", to_string(first.metric()), to_string(points_of(i).metric()));
    if (points_of(i).faces().empty() != first.faces().empty())
      refuse(0, "numbers of faces", first.faces().size(), points_of(i).faces().size());
    const std::string& system = tiles[i].reference_system;
    for (std::size_t other = 0; other < i; ++other) {
      if (!may_be_one_system(tiles[other].reference_system, system))
        refuse(other, "reference systems", tiles[other].reference_system, system);
    }
    const auto before = static_cast<Vertex>(rows.size() / first.dimension());
    if (before > largest_point_count - points_of(i).size())
      throw InputError{"there are more than 2^30 points"};
    for (const auto& [a, b, c] : points_of(i).faces())
      faces.push_back({before + a, before + b, before + c});
    match_columns(whole, tiles[i], paths[0].string() + " and " + paths[i].string(), warning);
    rows.insert(rows.end(), points_of(i).coordinates().begin(), points_of(i).coordinates().end());
    whole.records += tiles[i].records;
    whole.values_left_out = joined<std::string>({whole.values_left_out, tiles[i].values_left_out});
    if (whole.reference_system.empty()) whole.reference_system = system;
    tiles[i].input = Graph{};
  }
  const Points points{std::move(rows), first.dimension(), first.metric()};
  whole.input = faces.empty() ? points : points.with_faces(std::move(faces));
  return whole;
}

}  // namespace spancover::io
