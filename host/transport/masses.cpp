#include "transport/masses.hpp"

#include <fmt/format.h>

#include <numeric>

#include "core/numbers.hpp"
#include "core/task.hpp"

namespace spancover {
namespace {

/// One cloud's finite rows that have a mass.
struct Side {
  std::vector<Vertex> rows;
  std::vector<double> masses;
  long double total = 0;

  [[nodiscard]] bool is_even() const {
    return std::ranges::count(masses, masses[0]) == count_of(masses);
  }
};

Side take_side(const Cloud& cloud, std::string_view name, const WarningCallback& warning) {
  const Points& points = cloud.points;
  if (points.metric() == Metric::matrix || points.metric() == Metric::geodesic) {
    throw InputError{
        fmt::format("the {} cloud has the metric {}, which gives no distances to another cloud",
                    name, to_string(points.metric()))};
  }
  if (!cloud.masses.empty() && count_of(cloud.masses) != points.size()) {
    throw InputError{fmt::format("the {} cloud has {} points, but {} masses", name, points.size(),
                                 cloud.masses.size())};
  }
  Side side;
  int skipped = 0;
  for (Vertex row = 0; row < points.size(); ++row) {
    const double mass = cloud.masses.empty() ? 1 : cloud.masses[row];
    if (!std::isfinite(mass) || mass < 0) {
      throw InputError{fmt::format("the {} cloud, row {}: the mass {} is {}", name, row, mass,
                                   mass < 0 ? "negative" : "not finite")};
    }
    skipped += mass > 0 && !points.is_finite(row) ? 1 : 0;
    if (mass == 0 || !points.is_finite(row)) continue;
    side.rows.push_back(row);
    side.masses.push_back(mass);
    side.total += mass;
  }
  if (side.rows.empty())
    throw InputError{fmt::format(
        "the {} cloud has no mass: its masses are all zero, or no row is finite", name)};
  if (skipped > 0)
    warn(warning,
         fmt::format("the {} cloud: {} rows are not finite, and are left out with their mass", name,
                     skipped));
  return side;
}

/// Rounds the running total, so that the parts sum to `units` and each is off by at most one.
std::vector<Units> divide(const Side& side, Units units) {
  std::vector<Units> parts;
  long double sum = 0;
  Units before = 0;
  for (const double mass : side.masses) {
    sum += mass;
    const Units after = std::llround(sum / side.total * static_cast<long double>(units));
    parts.push_back(after - std::exchange(before, after));
  }
  return parts;
}

}  // namespace

Masses join_clouds(const Cloud& a, const Cloud& b, const WarningCallback& warning) {
  const std::array sides{take_side(a, "first", warning), take_side(b, "second", warning)};
  if (a.points.metric() != b.points.metric() || a.points.dimension() != b.points.dimension()) {
    throw InputError{fmt::format("the first cloud is {} in {} dimensions, and the second {} in {}",
                                 to_string(a.points.metric()), a.points.dimension(),
                                 to_string(b.points.metric()), b.points.dimension())};
  }
  const Units size_a = count_of(sides[0].rows);
  const Units size_b = count_of(sides[1].rows);
  const bool is_exact = sides[0].is_even() && sides[1].is_even();
  const Units units = is_exact ? std::lcm(size_a, size_b) : Units{1} << 60U;

  Masses joined{a.points};
  std::vector<double> coordinates;
  for (const int which : {0, 1}) {
    const Side& side = sides[which];
    const std::vector<Units> parts =
        is_exact ? std::vector(side.rows.size(), units / count_of(side.rows)) : divide(side, units);
    for (int i = 0; i < count_of(parts); ++i) {
      const auto row = (which == 0 ? a : b).points.row(side.rows[i]);
      coordinates.insert(coordinates.end(), row.begin(), row.end());
      joined.rows.push_back(side.rows[i]);
      joined.surplus.push_back(which == 0 ? parts[i] : -parts[i]);
    }
  }
  joined.points = Points{std::move(coordinates), a.points.dimension(), a.points.metric()};
  joined.units = units;
  // Each part errs by a unit, and by four roundings of the running total.
  const long double error = 0x1p-60L + 4 * std::numeric_limits<long double>::epsilon();
  joined.misplaced =
      is_exact ? 0 : static_cast<double>(error * static_cast<long double>(size_a + size_b));
  joined.total_a = static_cast<double>(sides[0].total);
  joined.total_b = static_cast<double>(sides[1].total);
  return joined;
}

}  // namespace spancover
