#pragma once

#include "support/brute_force.hpp"
#include "support/catch.hpp"

namespace spancover::test {

inline Row numbers_in(const std::string& bytes, const std::string& name,
                      const ReadOptions& options = {}) {
  const Points points = std::get<Points>(parse_dataset(bytes, name, options).input);
  return {points.coordinates().begin(), points.coordinates().end()};
}

/// The message with which a file is refused.
inline std::string refusal(const std::string& bytes, const std::string& name,
                           const ReadOptions& options = {}) {
  return message_of([&] { parse_dataset(bytes, name, options); });
}

/// The values' bytes, side by side, little-endian.
template <class... T>
std::string packed(T... values) {
  return (std::string{reinterpret_cast<const char*>(&values), sizeof(values)} + ...);
}

template <class T>
std::string big_endian(T value) {
  const std::string bytes = packed(value);
  return {bytes.rbegin(), bytes.rend()};
}

}  // namespace spancover::test
