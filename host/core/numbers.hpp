#pragma once

#include <iterator>
#include <limits>
#include <numeric>
#include <spancover/detail/margins.hpp>
#include <vector>

namespace spancover {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// The size of a container that is indexed by vertices, edges or trees, all of which fit an int.
template <class Container>
int count_of(const Container& container) {
  return static_cast<int>(std::size(container));
}

/// 0, 1, ..., count - 1.
inline std::vector<int> numbers_below(int count) {
  std::vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

/// The parts one after the other.
template <class T>
std::vector<T> joined(std::vector<std::vector<T>> parts) {
  std::size_t size = 0;
  for (const std::vector<T>& part : parts) size += part.size();
  std::vector<T> whole;
  whole.reserve(size);
  for (std::vector<T>& part : parts) {
    whole.insert(whole.end(), part.begin(), part.end());
    part = std::vector<T>{};
  }
  return whole;
}

/// A sum of lengths that is never below the exact one. The difference of two such depths on a path
/// is then never below the length between them, however much cancels.
inline double add_rounding_up(double depth, double length) {
  return (depth + length) * (1 + 2 * margin::last_place);
}

}  // namespace spancover
