#include "io/dataset/dataset.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <numeric>
#include <spancover/detail/scheduler.hpp>

#include "core/numbers.hpp"
#include "core/task.hpp"
#include "graph/adjacency.hpp"
#include "io/dataset/names.hpp"
#include "io/text/dialect.hpp"

namespace spancover::io {
namespace {

/// Vertices without edges cost memory and no bytes of the file.
constexpr std::int64_t most_isolated = std::int64_t{1} << 22U;

/// In order. Small ids, as most files have, need no sort.
std::vector<std::int64_t> distinct_ids(const std::vector<NamedArc>& arcs) {
  std::vector<std::int64_t> ids;
  std::vector<bool> is_seen(2 * arcs.size() + 1);
  for (const NamedArc& arc : arcs) {
    for (const std::int64_t id : {arc.u, arc.v}) {
      if (id >= 0 && id < std::ssize(is_seen)) {
        is_seen[id] = true;
      } else {
        ids.push_back(id);
      }
    }
  }
  for (std::int64_t id = 0; id < std::ssize(is_seen); ++id) {
    if (is_seen[id]) ids.push_back(id);
  }
  parallel::sort(ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  ids.shrink_to_fit();
  return ids;
}

Dataset finish_graph(const std::vector<NamedArc>& arcs, VertexIds ids, const ReadOptions& options) {
  const Vertex count = std::max(count_of(ids.list()), count_of(ids.names()));
  if (count == 0) throw InputError{"line 1: there are no vertices"};
  if (options.metric.value_or(Metric::geodesic) != Metric::geodesic)
    throw InputError{"a graph has its own distances; leave out `metric`"};
  Graph graph{count, {}, std::move(ids)};
  detail::reserve_in_huge_pages(graph.edges, arcs.size());
  for (const auto& [u, v, weight] : arcs)
    graph.edges.push_back({graph.ids.find(u, count), graph.ids.find(v, count), weight});
  sort_edges(graph.edges);
  const auto differ = [](const Edge& a, const Edge& b) {
    return a.u == b.u && a.v == b.v && a.u != a.v && a.weight != b.weight;
  };
  if (const auto twin = std::ranges::adjacent_find(graph.edges, differ);
      twin != graph.edges.end()) {
    warn(options.warn,
         fmt::format("some parallel or opposite arcs differ in weight, first between {} "
                     "and {}; the lightest counts",
                     graph.ids.text(twin->u), graph.ids.text(twin->v)));
  }
  return {simplify(std::move(graph)), {}, {}, std::ssize(arcs)};
}

int find_name(const std::vector<std::string>& names, std::string_view wanted) {
  const auto found = std::ranges::find(names, lower(trim(wanted)), lower);
  return found == names.end() ? -1 : static_cast<int>(found - names.begin());
}

std::string list_names(const std::vector<std::string>& names) {
  constexpr int most = 20;
  std::vector<std::string> shown;
  for (int i = 0; i < std::min(most, count_of(names)); ++i) shown.push_back(quote(names[i]));
  return fmt::format("{}{}", fmt::join(shown, ", "), count_of(names) > most ? ", ..." : "");
}

}  // namespace

int pick_column(const std::string& wanted, const std::vector<std::string>& names,
                std::string_view option) {
  std::int64_t position = find_name(names, wanted);
  if (position < 0) position = parse_integer(wanted).value_or(-1);
  // So that PDAL's ReturnNumber is laspy's return_number.
  if (position < 0 && !looks_numeric(wanted) && !plain_name(wanted).empty())
    position = find_column(names, ' ' + plain_name(wanted) + ' ');
  if (position >= 0 && position < count_of(names)) return static_cast<int>(position);
  throw InputError{
      fmt::format("`{}`: there is no column {}; give positions from 0 to {}, or names among {}",
                  option, quote(wanted), count_of(names) - 1, list_names(names))};
}

std::vector<int> pick_columns(const ReadOptions& options, const std::vector<std::string>& names,
                              std::vector<int> usual) {
  if (!options.columns.empty()) usual.clear();
  for (const std::string& wanted : options.columns)
    usual.push_back(pick_column(wanted, names, "columns"));
  return usual;
}

std::vector<int> pick_axes(const ReadOptions& options, const std::vector<std::string>& names) {
  std::vector<int> axes{find_name(names, "x"), find_name(names, "y"), find_name(names, "z")};
  if (axes[2] < 0) axes.pop_back();
  axes = pick_columns(options, names, axes);
  if (std::ranges::min(axes) < 0) {
    throw InputError{fmt::format("header: there is no x and y among {}; choose with `columns`",
                                 list_names(names))};
  }
  return axes;
}

std::vector<std::string> names_at(const std::vector<std::string>& names,
                                  const std::vector<int>& positions) {
  std::vector<std::string> chosen;
  chosen.reserve(positions.size());
  for (const int position : positions) chosen.push_back(names[position]);
  return chosen;
}

std::vector<std::string> numbered_names(int count) {
  std::vector<std::string> names(count);
  for (int i = 0; i < count; ++i) names[i] = std::to_string(i);
  return names;
}

bool is_stored_as(double named, double stored) {
  if (named == stored || is_exact_integer(stored)) return named == stored;
  return std::abs(named - stored) <=
         (std::abs(named) > 1e30                                          ? 1e-3
          : static_cast<float>(std::clamp(stored, -1e30, 1e30)) == stored ? 6e-8
                                                                          : 1e-14) *
             std::abs(named);
}

Dataset make_points(std::vector<double> rows, std::vector<std::string> columns,
                    const ReadOptions& options, Metric usual, VertexIds ids,
                    const std::vector<bool>& is_left_out) {
  if (rows.empty()) throw InputError{"header: the file has no points"};
  const auto is_no_data = [&](double value) {
    return std::ranges::any_of(options.no_data,
                               [&](double own) { return is_stored_as(own, value); });
  };
  Vertex left_out = 0;
  const bool filters =
      !is_left_out.empty() || !options.no_data.empty() || options.origin_is_no_data;
  for (std::size_t i = 0;
       filters && options.metric != Metric::matrix && i < rows.size() / columns.size(); ++i) {
    const auto row = std::span{rows}.subspan(i * columns.size(), columns.size());
    if ((!is_left_out.empty() && is_left_out[i]) || std::ranges::any_of(row, is_no_data) ||
        (options.origin_is_no_data && std::ranges::count(row, 0.0) == std::ssize(row))) {
      std::ranges::fill(row, NAN);
      ++left_out;
    }
  }
  Points points{std::move(rows), count_of(columns), options.metric.value_or(usual), std::move(ids)};
  if (usual == Metric::great_circle && points.metric() == Metric::geodesic) {
    warn(options.warn,
         "latitude and longitude are taken for a plane, so distances come in degrees; for metres "
         "on the Earth use `metric=great-circle`");
  }
  if (points.metric() == Metric::matrix) return {points, {}, {}, std::ssize(points.coordinates())};
  Vertex unused = -left_out;
  for (Vertex row = 0; row < points.size(); ++row) unused += points.is_finite(row) ? 0 : 1;
  if (unused == points.size())
    throw InputError{fmt::format("rows 0 to {}: none is finite", unused - 1)};
  if (unused > 0) {
    warn(options.warn,
         fmt::format("{} of {} rows are not finite; they keep their numbers and get no edges",
                     unused, points.size()));
  }
  return {points, {}, std::move(columns), points.size()};
}

void finish_dataset(Dataset& dataset, const ReadOptions& options) {
  const bool filters =
      !options.where.empty() || !options.no_data.empty() || options.origin_is_no_data;
  auto* points = std::get_if<Points>(&dataset.input);
  if (points == nullptr && options.join_parts)
    throw InputError{"`join_parts` is for points, and this is a graph"};
  if (points != nullptr && options.neighbours != 0)
    *points = points->with_neighbours(options.neighbours);
  if (points != nullptr && options.join_parts) *points = points->with_parts_joined();
  if (points == nullptr || points->metric() == Metric::matrix) {
    if (filters)
      throw InputError{
          "`where` and `no_data` are for points, and not for a graph or a table of distances"};
    return;
  }
  for (Vertex row = 0; row < points->size(); ++row) {
    if (points->is_finite(row)) return;
  }
  std::vector<std::string> found = dataset.values_left_out;
  if (found.empty()) throw InputError{"`no_data` leaves no row"};
  std::ranges::sort(found);
  found.erase(std::unique(found.begin(), found.end()), found.end());
  throw InputError{
      fmt::format("no row is left; `where` can take the values found: {}", fmt::join(found, ", "))};
}

void transpose(std::vector<double>& rows, int& width) {
  const std::size_t height = rows.size() / width;
  if (height > 65536) throw InputError{"`transpose` would give more than 65536 columns"};
  std::vector<double> columns(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) columns[i % width * height + i / width] = rows[i];
  rows = std::move(columns);
  width = static_cast<int>(height);
}

Dataset make_graph(const std::vector<NamedArc>& arcs, std::int64_t first, std::int64_t count,
                   const ReadOptions& options) {
  if (count > 2 * std::ssize(arcs) + most_isolated) {
    throw InputError{
        fmt::format("header: {} vertices for {} arcs leaves more than the limit of {} "
                    "without an edge; renumber them, or give a plain edge list",
                    count, arcs.size(), most_isolated)};
  }
  std::vector<std::int64_t> ids(count);
  std::iota(ids.begin(), ids.end(), first);
  return finish_graph(arcs, VertexIds{std::move(ids)}, options);
}

Dataset make_graph(const std::vector<NamedArc>& arcs, const ReadOptions& options) {
  return finish_graph(arcs, VertexIds{distinct_ids(arcs)}, options);
}

Dataset make_graph(const std::vector<NamedArc>& arcs, VertexIds names, const ReadOptions& options) {
  return finish_graph(arcs, std::move(names), options);
}

void require_edge_columns(const std::vector<int>& columns, const Lines& lines) {
  if (columns.size() == 2 || columns.size() == 3) return;
  lines.fail(fmt::format(
      "an edge has two ends and perhaps a weight, not {} columns; choose with `columns`",
      columns.size()));
}

}  // namespace spancover::io
