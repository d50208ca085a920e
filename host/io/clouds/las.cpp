// LAS 1.0 to 1.4. Every point format starts with three 32-bit coordinates on a scaled grid.
#include <array>

#include "core/task.hpp"
#include "io/clouds/clouds.hpp"
#include "io/clouds/las_attributes.hpp"
#include "io/clouds/reference_system.hpp"
#include "io/dataset/doubts.hpp"
#include "io/files/binary.hpp"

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

/// The body of a variable-length record, which may stand before the points or after them.
std::string_view find_record(std::string_view bytes, std::uint64_t first, std::string_view user,
                             std::uint16_t id) {
  for (const bool is_late : {false, true}) {
    const std::size_t head = is_late ? 60 : 54;
    std::string_view rest =
        is_late ? bytes.substr(end_of_points(bytes, first)) : bytes.substr(0, first);
    if (!is_late)
      rest.remove_prefix(
          std::min<std::size_t>(field<std::uint16_t>(bytes, at::header_size), rest.size()));
    while (rest.size() >= head) {
      const std::string_view body = rest.substr(
          head, is_late ? field<std::uint64_t>(rest, 20) : field<std::uint16_t>(rest, 20));
      if (field<std::uint16_t>(rest, 18) == id && rest.substr(2).starts_with(user)) return body;
      rest.remove_prefix(head + body.size());
    }
  }
  return {};
}

/// Says where distances between the coordinates are not lengths, and mends what it can.
void apply_system(const ReferenceSystem& system, Dataset& dataset, const ReadOptions& options) {
  auto& points = std::get<Points>(dataset.input);
  const auto z = std::ranges::find(dataset.columns, "z") - dataset.columns.begin();
  if (system.is_in_degrees && options.columns.empty()) {
    warn(options.warn,
         "x and y are in degrees and z is a length, so distances mix the two; project the file, or "
         "use `columns=y,x` with `metric=great-circle`");
  } else if (system.is_web_mercator) {
    warn(options.warn,
         "x and y are in Web Mercator, which stretches distances by 1 / cos(latitude); project the "
         "file to a local system");
  }
  if (std::abs(system.height_unit - 1) < 1e-4 || z == std::ssize(dataset.columns) ||
      points.dimension() == 1)
    return;
  warn(options.warn, fmt::format("z has another unit than x and y, such as feet beside metres, so "
                                 "it is multiplied by {:.6g}",
                                 system.height_unit));
  std::vector<double> rows{points.coordinates().begin(), points.coordinates().end()};
  for (auto i = static_cast<std::size_t>(z); i < rows.size(); i += points.dimension())
    rows[i] *= system.height_unit;
  points = Points{std::move(rows), points.dimension(), points.metric()};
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
  std::vector<Attribute> all = attributes_of(field<std::uint8_t>(bytes, at::point_format),
                                             find_record(bytes, first, "LASF_Spec", 4));
  std::erase_if(all, [&](const Attribute& own) { return own.place + own.type.size > size; });
  for (int axis = 0; axis < 3; ++axis)
    std::tie(all[axis].scale, all[axis].offset) = std::pair{scales[axis], offsets[axis]};
  Names names(all.size());
  std::ranges::transform(all, names.begin(), &Attribute::name);
  const auto numbers = [&](const std::vector<int>& columns) {
    std::vector<double> rows;
    detail::reserve_in_huge_pages(rows, count * columns.size());
    for (std::size_t place = 0; place < points.size(); place += size) {
      const auto grid = field<std::array<std::int32_t, 3>>(points, place);
      for (const int column : columns)
        rows.push_back(column < 3 ? grid[column] * scales[column] + offsets[column]
                                  : all[column].of(&points[place]));
    }
    return rows;
  };
  const std::string_view wkt = find_record(bytes, first, "", 2112);
  ReferenceSystem system = parse_wkt(wkt);
  if (system.name.empty()) system = parse_geo_keys(find_record(bytes, first, "", 34735));
  // Only degrees would have so fine a grid beside that of the heights.
  system.is_in_degrees |= system.name.empty() && scales[0] <= 1e-5 && 100 * scales[0] <= scales[2];
  system.is_in_degrees &= count > 0 && std::abs(all[0].of(&points.front())) <= 360 &&
                          std::abs(all[1].of(&points.front())) <= 90;
  Columns columns{.names = names, .numbers = numbers, .may_withhold = false};
  const auto flag = std::ranges::find(all, "withheld", &Attribute::name);
  for (std::size_t place = 0; flag != all.end() && place < points.size(); place += size)
    columns.may_withhold |= flag->of(&points[place]) != 0;
  Dataset dataset = points_at(columns, {pick_axes(source.options, names)}, source.options);
  dataset.reference_system = system.name;
  if (!system.is_in_degrees) doubt_scan(dataset, source.options);
  apply_system(system, dataset, source.options);
  return dataset;
}

}  // namespace spancover::io
