// The distance formulas, shared by the host and both back ends so that all see the same bits.
#pragma once

#include <cmath>

#ifdef __CUDACC__
#define SPANCOVER_PORTABLE __host__ __device__
#else
#define SPANCOVER_PORTABLE
#endif

namespace spancover::detail {

inline constexpr double earth_radius = 6371008.8;

enum class Norm : unsigned char { euclidean, manhattan, chebyshev };

/// Four running totals, so that the loop vectorises without reordering a sum.
template <class Combine, class Term>
SPANCOVER_PORTABLE double fold_axes(int dimension, Combine combine, Term term) {
  double a = 0;
  double b = 0;
  double c = 0;
  double d = 0;
  int axis = 0;
  for (; axis + 4 <= dimension; axis += 4) {
    a = combine(a, term(axis));
    b = combine(b, term(axis + 1));
    c = combine(c, term(axis + 2));
    d = combine(d, term(axis + 3));
  }
  for (; axis < dimension; ++axis) a = combine(a, term(axis));
  return combine(combine(a, b), combine(c, d));
}

SPANCOVER_PORTABLE inline double norm_distance(Norm norm, const double* p, const double* q,
                                               int dimension) {
  const auto add = [](double a, double b) { return a + b; };
  const auto larger = [](double a, double b) { return a < b ? b : a; };
  const auto gap = [&](int axis) { return std::fabs(p[axis] - q[axis]); };
  const auto square = [&](int axis) { return (p[axis] - q[axis]) * (p[axis] - q[axis]); };
  if (norm == Norm::euclidean) return std::sqrt(fold_axes(dimension, add, square));
  return norm == Norm::manhattan ? fold_axes(dimension, add, gap)
                                 : fold_axes(dimension, larger, gap);
}

/// Chords of the unit sphere below this are short enough for short_arc().
inline constexpr double short_chord = 0.125;

/// Metres along the Earth for a short chord of the unit sphere: the series of 2 asin(chord / 2).
SPANCOVER_PORTABLE inline double short_arc(double chord) {
  const double x = chord * chord / 4;
  const double tail = 35.0 / 1152 + x * (63.0 / 2816 + x * (231.0 / 13312));
  return earth_radius * chord * (1 + x * (1.0 / 6 + x * (3.0 / 40 + x * (15.0 / 336 + x * tail))));
}

/// Between two unit vectors of six numbers: the vector, and what rounding took from it.
SPANCOVER_PORTABLE inline double chord(const double* p, const double* q) {
  const double x = (p[0] - q[0]) + (p[3] - q[3]);
  const double y = (p[1] - q[1]) + (p[4] - q[4]);
  const double z = (p[2] - q[2]) + (p[5] - q[5]);
  return std::sqrt(x * x + y * y + z * z);
}

/// Metres along the Earth between two such vectors. Accurate at antipodes too, unlike asin.
SPANCOVER_PORTABLE inline double arc_distance(const double* p, const double* q) {
  const double chord = detail::chord(p, q);
  if (chord < short_chord) return short_arc(chord);
  if (chord < 1.9) return 2 * earth_radius * std::asin(chord / 2);
  const double x = p[0] + q[0];
  const double y = p[1] + q[1];
  const double z = p[2] + q[2];
  return 2 * earth_radius * std::acos(std::sqrt(x * x + y * y + z * z) / 2);
}

}  // namespace spancover::detail
