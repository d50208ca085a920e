#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <cstddef>
#include <memory>

namespace spancover::detail {

/// Advice for fresh host memory, which the system may ignore. It saves page faults, and the
/// translation of addresses in large sweeps.
inline void ask_for_huge_pages(void* start, std::size_t bytes) {
  constexpr std::size_t page = std::size_t{2} << 20U;
  if (std::align(page, page, start, bytes) != nullptr) {
    madvise(start, bytes / page * page, MADV_HUGEPAGE);
  }
}

/// The opposite, for room of which little may be used: gives its pages back, and has them return
/// one small page at a time, when they are written. The content is lost.
inline void give_back_pages(void* start, std::size_t bytes) {
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  if (std::align(page, page, start, bytes) == nullptr) return;
  madvise(start, bytes / page * page, MADV_NOHUGEPAGE);
  madvise(start, bytes / page * page, MADV_DONTNEED);
}

template <class Container>
void reserve_in_huge_pages(Container& container, std::size_t size) {
  container.reserve(size);
  ask_for_huge_pages(container.data(), size * sizeof(*container.data()));
}

}  // namespace spancover::detail
