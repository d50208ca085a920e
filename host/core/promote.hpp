#pragma once

#include <algorithm>
#include <span>

namespace spancover {

/// Whether any number passes the test. The first that does moves to the front, since neighbouring
/// questions tend to have the same answer.
template <class F>
bool find_and_promote(std::span<int> numbers, const F& passes) {
  const auto found = std::ranges::find_if(numbers, passes);
  if (found == numbers.end()) return false;
  std::rotate(numbers.begin(), found, found + 1);
  return true;
}

}  // namespace spancover
