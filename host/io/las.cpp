// LAS 1.0 to 1.4. Every point format starts with three 32-bit coordinates on a scaled grid.
#include <array>

#include "io/binary.hpp"
#include "io/formats.hpp"

namespace spancover::io {
namespace {

/// Places in the header.
namespace at {
constexpr std::size_t minor_version = 25;
constexpr std::size_t header_size = 94;
constexpr std::size_t first_point = 96;
constexpr std::size_t point_format = 104;
constexpr std::size_t point_size = 105;
constexpr std::size_t legacy_count = 107;
constexpr std::size_t scales = 131;
constexpr std::size_t offsets = 155;
constexpr std::size_t end_of_oldest = 227;
constexpr std::size_t count = 247;
}  // namespace at

constexpr unsigned compression_bits = 0xC0;

template <class T>
T field(std::string_view bytes, std::size_t place) {
  return ByteReader{bytes, place}.get<T>();
}

}  // namespace

Dataset read_las(const Source& source) {
  using Triple = std::array<double, 3>;
  const std::string_view bytes = source.bytes;
  const auto refuse = [&](std::size_t place, std::string_view cause) {
    ByteReader{bytes, place}.fail(cause);
  };
  if (!bytes.starts_with("LASF")) refuse(0, "a LAS file starts with 'LASF'");
  if ((field<std::uint8_t>(bytes, at::point_format) & compression_bits) != 0) {
    refuse(at::point_format,
           "this is LAZ, compressed LAS; convert it with 'laszip -i in.laz -o out.las' or "
           "'pdal translate in.laz out.las', or read it in Python with the laspy extra");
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

  const std::string_view points = ByteReader{bytes, first}.take(count, size, "points");
  std::vector<double> rows;
  rows.reserve(3 * count);
  for (std::size_t place = 0; place < points.size(); place += size) {
    const auto grid = field<std::array<std::int32_t, 3>>(points, place);
    for (int axis = 0; axis < 3; ++axis) rows.push_back(grid[axis] * scales[axis] + offsets[axis]);
  }
  return select_points(std::move(rows), {"x", "y", "z"}, source.options);
}

}  // namespace spancover::io
