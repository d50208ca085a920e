// The Point Cloud Library's format.
#include <lzf.h>

#include <map>

#include "core/numbers.hpp"
#include "io/clouds/clouds.hpp"
#include "io/files/binary.hpp"

namespace spancover::io {
namespace {

struct PcdHeader {
  std::vector<std::string> names;
  std::vector<Scalar> types;
  std::vector<std::uint64_t> first_words{0};  ///< Of each field in a text row; then the total.
  std::vector<std::uint64_t> first_bytes{0};  ///< The same in a binary one.
  std::int64_t count = 0;
  std::string encoding;
};

PcdHeader read_header(Lines& lines) {
  std::map<std::string, Lines> entries;
  while (!entries.contains("data")) {
    const std::string key = lower(lines.require_words("the DATA line")[0]);
    if (parse_number(key)) lines.fail("the data starts before the DATA line");
    entries.insert_or_assign(key == "columns" ? "fields" : key, lines);
  }
  const auto entry = [&](const char* key) -> const Lines& {
    if (!entries.contains(key)) lines.fail(fmt::format("the header has no line for '{}'", key));
    return entries.at(key);
  };

  for (const char* key : {"size", "type", "count"}) {
    if (!entries.contains(key) || entry(key).words().size() == entry("fields").words().size())
      continue;
    entry(key).fail(fmt::format("{} has {} entries, and FIELDS has {}", entry(key).word(0),
                                entry(key).words().size() - 1, entry("fields").words().size() - 1));
  }

  PcdHeader header;
  header.encoding = lower(lines.word(1));
  for (std::size_t i = 1; i < entry("fields").words().size(); ++i) {
    constexpr std::int64_t most = 1 << 20;
    const std::int64_t size = entries.contains("size") ? entry("size").count(i) : 4;
    const std::int64_t repeats = entries.contains("count") ? entry("count").count(i) : 1;
    const Scalar type{entries.contains("type") ? lower(entry("type").word(i))[0] : 'f',
                      static_cast<int>(std::min(size, most))};
    if (!type.is_known() || repeats > most) {
      entry("fields").fail("the field " + quote(entry("fields").word(i)) +
                           " has an impossible SIZE, TYPE or COUNT");
    }
    header.names.emplace_back(entry("fields").word(i));
    header.types.push_back(type);
    header.first_words.push_back(header.first_words.back() + repeats);
    header.first_bytes.push_back(header.first_bytes.back() + repeats * size);
  }
  if (entries.contains("points")) {
    header.count = entry("points").count(1);
  } else if (__builtin_mul_overflow(entry("width").count(1), entry("height").count(1),
                                    &header.count)) {
    entry("width").fail("WIDTH times HEIGHT cannot be a count");
  }
  return header;
}

std::vector<double> read_text_fields(Lines& lines, const PcdHeader& header,
                                     const std::vector<int>& axes) {
  const std::string all = fmt::format("the last of its {} points", header.count);
  std::vector<double> rows;
  detail::reserve_in_huge_pages(rows, lines.expected_items(axes.size()));
  for (std::int64_t i = 0; i < header.count; ++i) {
    if (lines.require_words(all).size() != header.first_words.back()) {
      lines.fail(fmt::format("expected {} values, but there are {}", header.first_words.back(),
                             lines.words().size()));
    }
    for (const int axis : axes) rows.push_back(lines.coordinate(header.first_words[axis]));
  }
  if (lines.next_words() && parse_number(lines.word(0)))
    lines.fail("there are more points than the header counts");
  return rows;
}

std::string expand(ByteReader& in, const PcdHeader& header) {
  // Three bytes of LZF give at most 264.
  constexpr std::uint64_t lzf_ratio = 88;
  const auto packed_size = in.get<std::uint32_t>();
  const auto size = in.get<std::uint32_t>();
  if (size / header.first_bytes.back() != static_cast<std::uint64_t>(header.count) ||
      size > lzf_ratio * packed_size || packed_size == 0) {
    in.fail(fmt::format("a block of {} bytes that grows to {} cannot hold the header's {} points",
                        packed_size, size, header.count));
  }
  const std::string_view packed = in.take(packed_size, 1, "compressed bytes");
  std::string bytes(size, '\0');
  if (lzf_decompress(packed.data(), packed_size, bytes.data(), size) != size) {
    in.fail("the compressed block before this place is damaged");
  }
  return bytes;
}

std::vector<double> read_fields(const Source& source, Lines lines, const PcdHeader& header,
                                const std::vector<int>& axes) {
  const auto bytes_in = [&](int field) {
    return header.first_bytes[field + 1] - header.first_bytes[field];
  };
  for (const int axis : axes) {
    if (bytes_in(axis) == 0)
      lines.fail("the field " + quote(header.names[axis]) + " has a COUNT of 0");
  }
  if (header.encoding == "ascii") return read_text_fields(lines, header, axes);

  // Compressed data lies field by field, and plain data point by point.
  const bool is_compressed = header.encoding == "binary_compressed";
  if (!is_compressed && header.encoding != "binary")
    lines.fail("unknown encoding " + quote(header.encoding));
  ByteReader in{source.bytes, source.bytes.size() - lines.rest().size()};
  const std::string expanded = is_compressed && header.count > 0 ? expand(in, header) : "";
  const char* data = is_compressed
                         ? expanded.data()
                         : in.take(header.count, header.first_bytes.back(), "points").data();
  if (header.count > 0) in.require_end();
  std::vector<double> rows;
  rows.reserve(header.count * axes.size());
  for (std::int64_t i = 0; i < header.count; ++i) {
    for (const int axis : axes) {
      const std::uint64_t place = is_compressed
                                      ? header.first_bytes[axis] * header.count + i * bytes_in(axis)
                                      : header.first_bytes[axis] + i * header.first_bytes.back();
      rows.push_back(header.types[axis].read(data + place));
    }
  }
  return rows;
}

}  // namespace

Dataset read_pcd(const Source& source) {
  Lines lines{source.bytes};
  const PcdHeader header = read_header(lines);
  const auto numbers = [&](const std::vector<int>& fields) {
    return read_fields(source, lines, header, fields);
  };
  return read_scan({header.names, numbers}, source.options);
}

}  // namespace spancover::io
