#pragma once

#include <functional>
#include <string_view>
#include <vector>

namespace spancover {

/// The bytes that this process may have: the machine's memory and swap, or a lower limit of its
/// container or its own.
double memory_limit();

/// Throws ResourceError if a job needs more. `needs` is as in "a cover needs about".
void require_memory(double bytes, std::string_view needs, std::string_view remedy);
void require_table_memory(std::size_t rows, std::size_t columns, int entry_bytes);

/// Returns to the system what has been freed in small pieces, which large arrays cannot reuse.
void release_free_memory();

/// The C library keeps up to 64 MiB of freed memory for each thread. This has it keep about that
/// much for all cores together. It holds for the whole process, so only a program should call it.
void limit_idle_memory();

/// The lists that `list_of` finds in each part, one after the other. It frees them as it goes, so
/// that the whole takes little more memory than they did.
template <class Part, class F>
auto join_and_free(std::vector<Part>& parts, const F& list_of) {
  constexpr std::size_t bytes_between_releases = std::size_t{32} << 20U;
  std::remove_reference_t<std::invoke_result_t<F, Part&>> whole;
  std::size_t size = 0;
  for (Part& part : parts) size += std::invoke(list_of, part).size();
  whole.reserve(size);
  std::size_t released = 0;
  for (Part& part : parts) {
    auto& list = std::invoke(list_of, part);
    whole.insert(whole.end(), list.begin(), list.end());
    list = decltype(whole){};
    if ((whole.size() - released) * sizeof(whole[0]) < bytes_between_releases) continue;
    release_free_memory();
    released = whole.size();
  }
  return whole;
}

}  // namespace spancover
