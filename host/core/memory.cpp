#include "core/memory.hpp"

#include <fmt/format.h>
#include <malloc.h>
#include <sys/resource.h>
#include <sys/sysinfo.h>

#include <algorithm>
#include <fstream>
#include <spancover/detail/scheduler.hpp>
#include <spancover/error.hpp>

#include "core/numbers.hpp"

namespace spancover {

double memory_limit() {
  double limit = infinity;
  struct sysinfo machine{};
  if (sysinfo(&machine) == 0)
    limit = static_cast<double>(machine.totalram + machine.totalswap) * machine.mem_unit;
  for (const char* file :
       {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
    if (double bytes = 0; std::ifstream{file} >> bytes) limit = std::min(limit, bytes);
  }
  for (const int resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit own{}; getrlimit(resource, &own) == 0)
      limit = std::min(limit, static_cast<double>(own.rlim_cur));
  }
  return limit;
}

void require_memory(double bytes, std::string_view needs, std::string_view remedy) {
  constexpr double gibibyte = 1 << 30;
  const double limit = memory_limit();
  if (bytes <= limit) return;
  throw ResourceError{
      fmt::format("out of memory: {} {:.1f} GiB of memory, and there is {:.1f} GiB; {}", needs,
                  bytes / gibibyte, limit / gibibyte, remedy)};
}

void require_table_memory(std::size_t rows, std::size_t columns, int entry_bytes) {
  require_memory(static_cast<double>(rows) * static_cast<double>(columns) * entry_bytes,
                 fmt::format("a table of {} by {} distances needs", rows, columns),
                 "ask for fewer sources at once, or write it to a file with 'spancover distances'");
}

void limit_idle_memory() {
#ifdef __GLIBC__
  constexpr int all = 64 << 20;
  const int each = all / std::max(2, parallel::usable_cores());
  mallopt(M_TRIM_THRESHOLD, each);
  mallopt(M_MMAP_THRESHOLD, std::min(all / 2, 4 * each));
#endif
}

void release_free_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace spancover
