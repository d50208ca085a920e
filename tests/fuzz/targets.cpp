#include "targets.hpp"

#include <zlib.h>

#include <cstring>
#include <spancover/spancover.hpp>

#include "io/tables/tables.hpp"

namespace {

using namespace spancover;

/// Mends the size and the checksum, which a fuzzer would never get right.
std::string sealed(std::string bytes) {
  if (bytes.size() < 24) return bytes;
  const std::uint64_t size = bytes.size();
  std::memcpy(&bytes[16], &size, sizeof(size));
  const auto sum =
      static_cast<std::uint32_t>(crc32_z(0, reinterpret_cast<const Bytef*>(&bytes[16]), size - 16));
  std::memcpy(&bytes[12], &sum, sizeof(sum));
  return bytes;
}

void unpack_routing(const std::string& bytes) {
  if (bytes.starts_with('\x11')) return static_cast<void>(routing::label_from_bytes(bytes));
  if (bytes.starts_with('\x21')) return static_cast<void>(routing::table_from_bytes(bytes));
  if (bytes.starts_with('\x31')) return static_cast<void>(routing::header_from_bytes(bytes));
  if (bytes.starts_with('\x51')) return static_cast<void>(routing::short_label_from_bytes(bytes));
  if (bytes.starts_with('\x61')) return static_cast<void>(routing::short_table_from_bytes(bytes));
  hierarchy::family_label_from_bytes(bytes);
}

}  // namespace

bool run_fuzz_target(const std::string& name, std::string bytes) {
  try {
    if (name == "spc") {
      to_bytes(tree_cover_from_bytes(sealed(std::move(bytes))));
    } else if (name == "routing") {
      unpack_routing(bytes);
    } else if (name == "pairs") {
      io::parse_pairs(bytes, Graph{100}, {}, false);
    } else if (name == "matrix") {
      parse_dataset(std::move(bytes), name, {.metric = Metric::matrix});
    } else if (name == "faces") {
      const Input input = parse_dataset(std::move(bytes), name, {.metric = Metric::geodesic}).input;
      if (vertex_count(input) < 100) graph_of(input);
    } else {
      parse_dataset(std::move(bytes), name, {.format = name == "detect" ? "" : name});
    }
    return true;
  } catch (const InputError&) {
    return false;
  }
}
