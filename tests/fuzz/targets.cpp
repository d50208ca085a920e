#include "targets.hpp"

#include <zlib.h>

#include <cstring>
#include <spancover/spancover.hpp>

#include "io/uses/vertices.hpp"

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

/// Four vertices in a row, with places. `is_named` calls them by words.
Graph street(bool is_named) {
  const VertexIds ids =
      is_named ? VertexIds::named({"A", "B", "New York", "#7"}) : VertexIds{{1, 2, 3, 4}};
  return {4,
          {{0, 1, 1}, {1, 2, 1}, {2, 3, 1}},
          ids.placed({{0, 0, 1, 0, 2, 0, 3, 1}, 2, Metric::great_circle})};
}

}  // namespace

bool run_fuzz_target(const std::string& name, std::string bytes) {
  // Without a listener, the doubts would not run.
  const ReadOptions reading{.warn = [](std::string_view /*message*/) {}};
  try {
    if (name == "spc") {
      to_bytes(tree_cover_from_bytes(sealed(std::move(bytes))));
    } else if (name == "routing") {
      unpack_routing(bytes);
    } else if (name == "pairs") {
      io::parse_pairs(bytes, Graph{100}, {}, false);
    } else if (name == "named-pairs") {
      io::parse_pairs(bytes, street(true), reading, false);
    } else if (name == "place-pairs") {
      io::parse_place_pairs(bytes, *street(false).ids.places(), reading);
    } else if (name == "list" || name == "named-list") {
      io::parse_list(bytes, street(name != "list"), reading);
    } else if (name == "coordinates") {
      io::parse_coordinates(std::move(bytes), street(false), reading);
    } else if (name == "masses") {
      parse_dataset(std::move(bytes), name,
                    {.format = "points", .columns = {"mass"}, .warn = reading.warn});
    } else if (name == "filters") {
      parse_dataset(std::move(bytes), name,
                    {.warn = reading.warn,
                     .where = {{"classification", {"2", "ground"}}},
                     .no_data = {-9999},
                     .origin_is_no_data = true});
    } else if (name == "matrix") {
      parse_dataset(std::move(bytes), name, {.metric = Metric::matrix});
    } else if (name == "faces") {
      const Input input = parse_dataset(std::move(bytes), name, {.metric = Metric::geodesic}).input;
      if (vertex_count(input) < 100) graph_of(input);
    } else {
      parse_dataset(std::move(bytes), name,
                    {.format = name == "detect" ? "" : name, .warn = reading.warn});
    }
    return true;
  } catch (const InputError&) {
    return false;
  }
}
