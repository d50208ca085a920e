// The earth mover's distance between two clouds, with bounds on both sides.
#pragma once

#include <filesystem>
#include <spancover/points.hpp>

namespace spancover {

/// Points with masses. A row that is not finite is left out, with a warning.
struct Cloud {
  Points points;
  std::vector<double> masses{};  ///< One for each row; empty for equal masses.
};

/// Mass that moves from a row of the first cloud to a row of the second.
struct Shipment {
  Vertex from = 0;
  Vertex to = 0;
  double mass = 0;  ///< Each cloud's total is 1.

  friend bool operator==(const Shipment&, const Shipment&) = default;
};

/// The exact distance lies from `lower` to `upper`, rounding included.
struct Transport {
  double lower = 0;
  double upper = 0;              ///< What the plan costs.
  std::vector<Shipment> plan{};  ///< Sorted, with a few entries for each point at most.
  double total_a = 0;            ///< The masses were divided by these totals.
  double total_b = 0;
};

inline constexpr double default_transport_stretch = 1.1;

/// Moves `a` onto `b` along a spanner of both, so that `upper` is at most the stretch times
/// `lower`, apart from rounding. Throws InputError for clouds that differ in metric or dimension, a
/// metric without coordinates, or masses that are negative, not finite or all zero.
Transport solve_transport(const Cloud& a, const Cloud& b,
                          const Options& options = {.stretch = default_transport_stretch});

/// Rows of `from`, `to` and `mass`: to .npy as positions, or to .txt or .csv with the clouds' ids.
void write_plan(const Transport& transport, const Points& a, const Points& b,
                const std::filesystem::path& path);

}  // namespace spancover
