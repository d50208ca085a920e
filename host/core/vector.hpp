// Vectors in space.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

namespace spancover {

struct Vector : std::array<double, 3> {};

/// The first three coordinates, with zeros for any that are missing.
inline Vector padded(std::span<const double> row) {
  Vector vector{};
  std::copy_n(row.begin(), std::min<std::size_t>(row.size(), 3), vector.begin());
  return vector;
}

inline Vector operator+(const Vector& a, const Vector& b) {
  return {{a[0] + b[0], a[1] + b[1], a[2] + b[2]}};
}
inline Vector operator-(const Vector& a, const Vector& b) {
  return {{a[0] - b[0], a[1] - b[1], a[2] - b[2]}};
}
inline Vector operator*(double factor, const Vector& a) {
  return {{factor * a[0], factor * a[1], factor * a[2]}};
}

inline double dot(const Vector& a, const Vector& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}
inline double norm(const Vector& a) { return std::sqrt(dot(a, a)); }

inline Vector cross(const Vector& a, const Vector& b) {
  return {{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]}};
}

}  // namespace spancover
