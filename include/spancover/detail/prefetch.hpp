#pragma once

#include <cstddef>

namespace spancover::detail {

/// Asks a CPU for memory that will soon be read.
template <class T>
void prefetch(const T* first, std::size_t count = 1) {
  constexpr std::size_t per_line = 64 / sizeof(T);
  for (std::size_t i = 0; i < count; i += per_line) {
    __builtin_prefetch(first + i);
    asm volatile("");  // GCC deletes calls to a function that does nothing but prefetch.
  }
}

}  // namespace spancover::detail
