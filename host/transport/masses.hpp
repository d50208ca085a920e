#pragma once

#include <spancover/transport.hpp>

#include "transport/flow.hpp"

namespace spancover {

/// Two clouds as one set of points: those of the first with a surplus, and then those of the second
/// with a deficit. Points without mass are left out.
struct Masses {
  Points points;
  std::vector<Vertex> rows{};  ///< Of each point, in its own cloud.
  std::vector<Units> surplus{};
  Units units = 0;       ///< In each cloud.
  double misplaced = 0;  ///< At most this share of the mass was moved to make whole units.
  double total_a = 0;
  double total_b = 0;
};

/// Throws InputError as solve_transport() does.
Masses join_clouds(const Cloud& a, const Cloud& b, const WarningCallback& warning);

}  // namespace spancover
