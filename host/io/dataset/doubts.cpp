#include "io/dataset/doubts.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "core/numbers.hpp"
#include "core/task.hpp"
#include "io/dataset/dataset.hpp"
#include "io/dataset/names.hpp"
#include "io/text/text.hpp"

namespace spancover::io {
namespace {

/// Fewer rows than this show no pattern.
constexpr int fewest_telling_rows = 6;

std::int64_t count_distinct(std::vector<std::int64_t>& values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return std::ssize(values);
}

/// Of a column's finite values, in a sample of the rows.
struct ColumnSigns {
  bool is_whole = true;
  bool rises = true;
  double low = infinity;
  double high = -infinity;
  std::set<double> values;
  int count = 0;

  ColumnSigns(const Points& points, int column) {
    constexpr int most_rows = 500;
    for (Vertex row = 0; row < points.size(); row += 1 + points.size() / most_rows) {
      const double value = points.row(row)[column];
      if (!std::isfinite(value)) continue;
      is_whole = is_whole && value == std::floor(value);
      rises = rises && value > high;
      low = std::min(low, value);
      high = std::max(high, value);
      values.insert(value);
      ++count;
    }
  }

  [[nodiscard]] bool lies_within(double least, double most) const {
    return low >= least && high <= most;
  }
};

bool is_distance_table(const Points& points) {
  if (points.size() != points.dimension() || points.size() < 4) return false;
  for (Vertex u = 0; u < points.size(); ++u) {
    for (Vertex v = 0; v <= u; ++v) {
      const double value = points.row(u)[v];
      if (u == v ? value != 0 : !(std::abs(value - points.row(v)[u]) <= 1e-6 * value)) return false;
    }
  }
  return true;
}

bool could_be_edges(const Points& points) {
  if (points.dimension() < 2 || points.dimension() > 5) return false;
  std::vector<std::array<std::int64_t, 2>> ends;
  for (Vertex row = 0; row < points.size(); ++row) {
    const auto own = points.row(row);
    if (!is_exact_integer(own[0]) || !is_exact_integer(own[1])) return false;
    ends.push_back({static_cast<std::int64_t>(own[0]), static_cast<std::int64_t>(own[1])});
  }
  return edge_signs(ends).is_likely;
}

bool has_unit_vectors(const Points& points, int first) {
  for (Vertex row = 0; row < std::min(points.size(), 200); ++row) {
    const auto own = points.row(row).subspan(first);
    if (std::abs(std::hypot(own[0], own[1], own[2]) - 1) > 0.01) return false;
  }
  return true;
}

/// The first column that seems to be no coordinate, with what it seems to be.
std::optional<std::pair<int, std::string_view>> odd_column(const Points& points,
                                                           const Names& names) {
  constexpr int widest = 16;
  const int width = points.dimension();
  if (width < 3 || width > widest) return std::nullopt;
  for (int column = 0; column < width; ++column) {
    if (has_word(names[column],
                 " red green blue rgb intensity label class cluster category time timestamp ")) {
      return std::pair{column, "an attribute"};
    }
  }
  if (points.size() < fewest_telling_rows) return std::nullopt;
  std::vector<ColumnSigns> signs;
  signs.reserve(width);
  for (int column = 0; column < width; ++column) signs.emplace_back(points, column);
  const auto is_whole = [](const ColumnSigns& own) { return own.is_whole; };
  const auto is_share = [](const ColumnSigns& own) { return own.lies_within(0, 1); };
  const bool has_fractions = !std::ranges::all_of(signs, is_whole);
  const auto extra = std::span{signs}.subspan(3);
  if (width >= 6 && has_unit_vectors(points, 3)) return std::pair{3, "part of a normal"};
  if (width > 3 && std::ranges::all_of(extra, is_share) &&
      std::ranges::none_of(std::span{signs}.first(3), is_share) && extra[0].low < extra[0].high) {
    return std::pair{3, "a colour or an intensity"};
  }
  const bool all_differ = count_of(signs[0].values) == signs[0].count && signs[0].low >= 0;
  if (signs[0].is_whole && (signs[0].rises || all_differ) && has_fractions)
    return std::pair{0, "an id"};
  for (int column = 0; column < width && has_fractions; ++column) {
    const ColumnSigns& own = signs[column];
    const bool is_label = column == 2 && count_of(own.values) <= std::min(20, own.count / 2);
    if (own.is_whole && own.low < own.high && (width > 3 || is_label)) {
      return std::pair{column,
                       own.lies_within(0, 255) ? "a colour or a label" : "an id or a count"};
    }
  }
  return std::nullopt;
}

/// Neighbouring pixels are far more alike than distant ones, both across and down.
bool is_image(const Points& points) {
  constexpr int least_side = 24;
  const int width = points.dimension();
  if (points.size() < least_side || width < least_side) return false;
  double near = 0;
  double far = 0;
  for (Vertex row = 1; row < points.size(); row += 1 + points.size() / 100) {
    for (int i = 1; i < width; ++i) {
      const double own = points.row(row)[i];
      const double step =
          std::abs(own - points.row(row)[i - 1]) + std::abs(own - points.row(row - 1)[i]);
      const double leap = std::abs(
          own - points.row((row + points.size() / 2) % points.size())[(i + width / 2) % width]);
      near += std::isfinite(step + leap) ? step : 0;
      far += std::isfinite(step + leap) ? leap : 0;
    }
  }
  return near < far / 2;
}

/// Whether an axis's least or greatest value is one such as -9999, and lies far from all others.
bool is_no_data(const Points& points, int axis, double extreme) {
  constexpr std::array marks{999.0, 9999.0,  99999.0, 999999.0, 9999.9,
                             999.9, 32767.0, 32768.0, 65535.0};
  const auto is_it = [&](double mark) { return is_stored_as(mark, std::abs(extreme)); };
  if (std::abs(extreme) < 1e30 && std::ranges::none_of(marks, is_it)) return false;
  int others = 0;
  for (Vertex row = 0; row < points.size(); ++row) {
    const double share = points.row(row)[axis] / extreme;
    if (share > 1.0 / 3 && share < 1) return false;
    others += share < 1 ? 1 : 0;
  }
  return others > 0;
}

}  // namespace

EdgeSigns edge_signs(const std::vector<std::array<std::int64_t, 2>>& ends) {
  const std::int64_t rows = std::ssize(ends);
  if (rows < 2) return {};
  std::vector<std::int64_t> tails;
  std::vector<std::int64_t> heads;
  std::int64_t loops = 0;
  for (const auto& [u, v] : ends) {
    tails.push_back(u);
    heads.push_back(v);
    loops += u == v ? 1 : 0;
  }
  const std::int64_t tail_count = count_distinct(tails);
  const std::int64_t head_count = count_distinct(heads);
  std::vector<std::int64_t> ids = std::move(tails);
  ids.insert(ids.end(), heads.begin(), heads.end());
  const std::int64_t distinct = count_distinct(ids);
  const std::int64_t shared = tail_count + head_count - distinct;

  EdgeSigns signs{loops == 0 && distinct <= rows + 1};
  if (rows < fewest_telling_rows || ids.front() < 0 || distinct > rows + rows / 4 + 1) return signs;
  const bool is_dense = (ids.back() - ids.front()) / 2 < distinct;
  const bool is_grid =
      loops >= 3 && (rows > 4 * distinct || 10 * rows >= 7 * tail_count * head_count);
  const bool has_one_set_of_ids =
      is_dense ? 5 * shared >= distinct || (signs.ends_recur && tail_count < head_count / 2)
               : 2 * shared >= distinct && rows <= 8 * distinct;
  signs.is_likely = has_one_set_of_ids && !is_grid && loops <= std::max<std::int64_t>(2, rows / 5);
  return signs;
}

void doubt_points(const Dataset& dataset, const ReadOptions& options, bool may_be_edges) {
  if (!options.columns.empty() || !options.warn || options.metric == Metric::matrix) return;
  const auto& points = std::get<Points>(dataset.input);
  const int width = points.dimension();
  if (!options.metric && is_distance_table(points)) {
    options.warn(
        "the rows are read as points, but look like a table of distances; see `metric=matrix`");
  } else if (!options.transpose && points.size() <= 4 && points.size() >= 2 &&
             width >= 3 * points.size()) {
    options.warn(fmt::format(
        "these are read as {} points in {} dimensions; if each column is a point, use `transpose`",
        points.size(), width));
  } else if (is_image(points)) {
    options.warn(
        fmt::format("these are read as {} points in {} dimensions, but look like an image or a "
                    "raster of depths; turn its pixels into points first",
                    points.size(), width));
  } else if (may_be_edges && options.metric.value_or(Metric::geodesic) == Metric::geodesic &&
             could_be_edges(points)) {
    options.warn(
        "the rows are read as points, but look like edges; `columns` confirms points, and "
        "`format=edges` reads text as edges");
  } else if (const auto odd = odd_column(points, dataset.columns)) {
    options.warn(fmt::format(
        "column {} is read as one of {} coordinates, but looks like {}; choose with `columns`",
        quote(dataset.columns[odd->first]), width, odd->second));
  }
}

void doubt_scan(const Dataset& dataset, const ReadOptions& options) {
  const auto& points = std::get<Points>(dataset.input);
  if (!options.warn || points.dimension() != 3 || points.metric() == Metric::matrix) return;
  std::array low{infinity, infinity, infinity};
  std::array high{-infinity, -infinity, -infinity};
  Vertex at_origin = 0;
  Vertex other = no_vertex;
  for (Vertex row = 0; row < points.size(); ++row) {
    const double* own = points.row(row).data();
    const double size = std::abs(own[0]) + std::abs(own[1]) + std::abs(own[2]);
    if (!(size < infinity)) continue;
    size == 0 ? ++at_origin : other = row;
    for (int axis = 0; axis < 3; ++axis) {
      low[axis] = std::min(low[axis], own[axis]);
      high[axis] = std::max(high[axis], own[axis]);
    }
  }
  if (other == no_vertex || points.size() < fewest_telling_rows) return;
  for (int axis = 0; axis < 3; ++axis) {
    for (const double extreme : {std::min(low[axis], 0.0), std::max(high[axis], 0.0)}) {
      if (!is_no_data(points, axis, extreme)) continue;
      return options.warn(
          fmt::format("{0} in column {1} looks like a mark for a missing value, but is read as "
                      "a coordinate; `no_data={0}` leaves such rows out",
                      extreme, quote(dataset.columns[axis])));
    }
  }
  // A mesh without shared corners repeats every point.
  const auto is_other = [&](Vertex row) {
    return std::ranges::equal(points.row(row), points.row(other));
  };
  if (at_origin >= 5 &&
      at_origin >= 5 * std::ranges::count_if(numbers_below(points.size()), is_other)) {
    return options.warn(
        fmt::format("{} of {} rows are at the origin, as pixels without a return are; "
                    "`no_data=origin` leaves them out",
                    at_origin, points.size()));
  }
  const auto [least, most] = std::minmax({std::abs(low[0]), std::abs(low[1])});
  const double across = std::max(high[0] - low[0], high[1] - low[1]);
  const bool may_be_degrees =
      least <= 90 && most <= 180 && most >= 1 && across > 0 && across < most / 10;
  if (may_be_degrees && high[2] - low[2] > 50 * across && dataset.reference_system.empty() &&
      options.columns.empty()) {
    options.warn(
        "the first two coordinates look like degrees and the third like a length, so distances "
        "mix the two; project the points, or choose with `columns` and `metric=great-circle`");
  }
}

}  // namespace spancover::io
