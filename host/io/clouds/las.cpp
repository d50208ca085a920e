// LAS 1.0 to 1.4. Every point format starts with three 32-bit coordinates on a scaled grid.
#include <array>

#include "core/task.hpp"
#include "io/clouds/clouds.hpp"
#include "io/files/binary.hpp"

namespace spancover::io {
namespace {

/// Places in the header.
namespace at {
constexpr std::size_t minor_version = 25;
constexpr std::size_t header_size = 94;
constexpr std::size_t first_point = 96;
constexpr std::size_t record_count = 100;
constexpr std::size_t point_format = 104;
constexpr std::size_t point_size = 105;
constexpr std::size_t legacy_count = 107;
constexpr std::size_t scales = 131;
constexpr std::size_t offsets = 155;
constexpr std::size_t end_of_oldest = 227;
constexpr std::size_t waveforms = 227;
constexpr std::size_t late_records = 235;
constexpr std::size_t count = 247;
}  // namespace at

constexpr unsigned compression_bits = 0xC0;

template <class T>
T field(std::string_view bytes, std::size_t place) {
  return ByteReader{bytes, place}.get<T>();
}

/// Waveforms and extended records may follow the points, where the header says so.
std::uint64_t end_of_points(std::string_view bytes, std::uint64_t first) {
  std::uint64_t end = bytes.size();
  for (const std::size_t place : {at::waveforms, at::late_records}) {
    const bool has_field =
        field<std::uint8_t>(bytes, at::minor_version) >= (place == at::waveforms ? 3 : 4) &&
        field<std::uint16_t>(bytes, at::header_size) > place && first > place + 7;
    const auto start = has_field ? field<std::uint64_t>(bytes, place) : 0;
    if (start >= first) end = std::min(end, start);
  }
  return end;
}

/// A writer that was stopped leaves a count that is too small, or 0.
std::uint64_t count_with_surplus(const Source& source, std::uint64_t first, std::uint64_t count,
                                 std::uint64_t size) {
  const std::uint64_t used =
      first + ByteReader{source.bytes, first}.take(count, size, "points").size();
  const std::uint64_t end = std::max(used, end_of_points(source.bytes, first));
  if (ByteReader{source.bytes.substr(0, end), used}.is_at_padding()) return count;
  if ((end - used) % size != 0) {
    warn(source.options.warn, fmt::format("byte {}: {} bytes follow the points that the header "
                                          "does not explain; they are not read",
                                          used, end - used));
    return count;
  }
  const std::uint64_t all = (end - first) / size;
  warn(source.options.warn,
       fmt::format("the header counts {} points, but there are {}; all are read", count, all));
  return all;
}

/// By the records that name the coordinate system, or else by a grid that only degrees would have.
bool is_in_degrees(std::string_view bytes, std::uint64_t first, std::span<const double> point) {
  constexpr std::size_t record_header = 54;
  constexpr std::uint16_t geo_keys = 34735;
  constexpr std::uint16_t wkt = 2112;
  const auto names_degrees = [](std::string_view text) {
    const auto has = [&](std::string_view word) {
      return text.find(word) != std::string_view::npos;
    };
    return (has("GEOGCS[") || has("GEOGCRS[")) && !has("PROJCS[") && !has("PROJCRS[");
  };
  if (!(std::abs(point[0]) <= 360 && std::abs(point[1]) <= 90)) return false;
  std::size_t place = field<std::uint16_t>(bytes, at::header_size);
  for (auto left = field<std::uint32_t>(bytes, at::record_count);
       left > 0 && place + record_header <= first; --left) {
    const auto id = field<std::uint16_t>(bytes, place + 18);
    const std::string_view body =
        bytes.substr(place + record_header, field<std::uint16_t>(bytes, place + 20));
    if (id == wkt) return names_degrees(body);
    for (std::size_t key = 8; id == geo_keys && key + 8 <= body.size(); key += 8) {
      const auto entry = field<std::array<std::uint16_t, 4>>(body, key);
      if (entry[0] == 1024) return entry[3] == 2;  // The type of model is "geographic".
    }
    place += record_header + body.size();
  }
  const auto scales = field<std::array<double, 3>>(bytes, at::scales);
  return names_degrees(bytes.substr(end_of_points(bytes, first))) ||
         (scales[0] <= 1e-5 && 100 * scales[0] <= scales[2]);
}

}  // namespace

bool is_laz(std::string_view bytes) {
  return bytes.starts_with("LASF") && bytes.size() > at::point_format &&
         (field<std::uint8_t>(bytes, at::point_format) & compression_bits) != 0;
}

Dataset read_las(const Source& source) {
  using Triple = std::array<double, 3>;
  const std::string_view bytes = source.bytes;
  const auto refuse = [&](std::size_t place, std::string_view cause) {
    ByteReader{bytes, place}.fail(cause);
  };
  if (!bytes.starts_with("LASF")) refuse(0, "a LAS file starts with 'LASF'");
  if (is_laz(bytes)) {
    refuse(at::point_format,
           "this is LAZ, compressed LAS; convert it with 'laszip -i in.laz -o out.las' or "
           "'pdal translate in.laz out.las', or use the command of 'pip install spancover[laz]'");
  }
  const auto first = field<std::uint32_t>(bytes, at::first_point);
  const auto size = field<std::uint16_t>(bytes, at::point_size);
  const auto scales = field<Triple>(bytes, at::scales);
  const auto offsets = field<Triple>(bytes, at::offsets);
  std::uint64_t count = field<std::uint32_t>(bytes, at::legacy_count);
  if (field<std::uint8_t>(bytes, at::minor_version) >= 4 &&
      field<std::uint16_t>(bytes, at::header_size) > at::count &&
      field<std::uint64_t>(bytes, at::count) != 0) {
    count = field<std::uint64_t>(bytes, at::count);
  }
  if (first < at::end_of_oldest)
    refuse(at::first_point, "the points would start inside the header");
  if (size < 3 * sizeof(std::int32_t))
    refuse(at::point_size, "a point is too short for three coordinates");
  for (int axis = 0; axis < 3; ++axis) {
    if (!std::isnormal(scales[axis]) || !std::isfinite(offsets[axis])) {
      refuse(at::scales, "a scale is 0, or a scale or an offset is not finite");
    }
  }

  count = count_with_surplus(source, first, count, size);
  const std::string_view points = ByteReader{bytes, first}.take(count, size, "points");
  std::vector<double> rows;
  rows.reserve(3 * count);
  for (std::size_t place = 0; place < points.size(); place += size) {
    const auto grid = field<std::array<std::int32_t, 3>>(points, place);
    for (int axis = 0; axis < 3; ++axis) rows.push_back(grid[axis] * scales[axis] + offsets[axis]);
  }
  if (!rows.empty() && source.options.columns.empty() && is_in_degrees(bytes, first, rows)) {
    warn(source.options.warn,
         "x and y are in degrees and z is a length, so distances mix the two; project the file, or "
         "use `columns=y,x` with `metric=great-circle`");
  }
  return select_points(std::move(rows), {"x", "y", "z"}, source.options);
}

}  // namespace spancover::io
