// A lidar sweep as bare floats, with no header: four for each point in KITTI, five in nuScenes and
// six in some Waymo and ScanNet files. The first three are x, y and z.
#include <algorithm>
#include <array>

#include "core/task.hpp"
#include "io/clouds/clouds.hpp"
#include "io/files/binary.hpp"

namespace spancover::io {
namespace {

constexpr int kitti_stride = 4;
constexpr int largest_stride = 12;
constexpr int kind_count = 64;

/// Sorts a number by its sign, its rough size, and whether it is whole.
int kind_of_value(float value) {
  if (!std::isfinite(value) || value == 0) return 0;
  const int size = std::clamp(std::ilogb(value) + 6, 1, 15);
  return 4 * size + (value < 0 ? 2 : 0) + (value == std::floor(value) ? 1 : 0);
}

/// How much a number's column tells of its kind, in nats, less what chance would give. Fields have
/// habits of their own, and a wrong stride mixes them.
double order_at(std::span<const float> values, int stride) {
  std::array<std::array<double, kind_count>, largest_stride> counts{};
  std::array<double, kind_count> totals{};
  const std::size_t used = values.size() / stride * stride;
  for (std::size_t i = 0; i < used; ++i) {
    ++counts[i % stride][kind_of_value(values[i])];
    ++totals[kind_of_value(values[i])];
  }
  double order = 0;
  for (int kind = 0; kind < kind_count; ++kind) {
    for (int column = 0; column < stride; ++column) {
      const double count = counts[column][kind];
      if (count > 0) order += count * std::log(count * stride / totals[kind]);
    }
    order -= 0.7 * std::min(totals[kind], stride - 1.0);
  }
  return order / static_cast<double>(used);
}

/// The smallest stride that is about as orderly as any; `usual` if the data do not tell.
int find_stride(std::span<const float> values, int usual) {
  constexpr std::size_t fewest = 48;
  constexpr double least_order = 0.05;
  if (values.size() < fewest) return usual;
  std::array<double, largest_stride + 1> orders{};
  for (int stride = 3; stride <= largest_stride; ++stride)
    orders[stride] = order_at(values, stride);
  const double best = std::ranges::max(orders);
  if (best < least_order || orders[usual] >= 0.85 * best) return usual;
  return static_cast<int>(
      std::ranges::find_if(orders, [&](double order) { return order >= 0.85 * best; }) -
      orders.begin());
}

/// Doubles, integers and packed records, read as floats, have wild exponents.
bool are_plausible(std::span<const float> values, int stride) {
  std::size_t wild = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const float size = std::abs(values[i]);
    wild += i % stride < 3 && std::isfinite(size) && (size > 1e9F || (size > 0 && size < 1e-20F))
                ? 1
                : 0;
  }
  return 8 * wild * stride <= 3 * values.size();
}

/// Read as floats, the low halves of doubles are 0 or wild, and the high halves are not.
bool are_doubles(std::span<const float> values) {
  std::array<std::size_t, 2> odd{};
  for (std::size_t i = 0; i < values.size(); ++i)
    odd[i % 2] += std::abs(values[i]) > 1e-6F && std::abs(values[i]) < 1e7F ? 0 : 1;
  return values.size() >= 24 && 10 * odd[0] > 3 * values.size() && 8 * odd[1] < values.size();
}

/// The bytes of one or two whole numbers at the start, if the first counts the points that follow.
std::size_t count_header_size(std::string_view bytes) {
  for (const std::size_t size : {8, 4}) {
    if (bytes.size() <= size) continue;
    const std::size_t row = sizeof(float) * ByteReader{bytes}.get<std::uint32_t>();
    const std::size_t rest = bytes.size() - size;
    if (row > 0 && rest % row == 0 && rest / row >= 3 && rest / row <= largest_stride) return size;
  }
  return 0;
}

}  // namespace

Dataset read_floats(const Source& source) {
  const ReadOptions& options = source.options;
  if (options.stride != 0 && (options.stride < 2 || options.stride > 1024)) {
    throw InputError{"`stride` is the number of floats for each point, from 2 to 1024"};
  }
  const std::size_t header = count_header_size(source.bytes);
  const std::string_view bytes = source.bytes.substr(header);
  constexpr std::size_t most_sampled = 1 << 16;
  std::vector<float> sample = ByteReader{bytes}.get_array<float>(
      std::min(bytes.size() / sizeof(float), most_sampled), "floats");
  const Scalar type{'f', bytes.size() % 8 == 0 && are_doubles(sample) ? 8 : 4};
  const std::size_t size = type.size;
  sample.resize(std::min(bytes.size() / size, most_sampled));
  for (std::size_t i = 0; size == 8 && i < sample.size(); ++i)
    sample[i] = static_cast<float>(std::clamp(type.read(&bytes[i * size]), -1e30, 1e30));
  if (header > 0)
    warn(options.warn,
         fmt::format("the first {} bytes are taken for a header with a count", header));
  if (size == 8) warn(options.warn, "the numbers look like 64-bit doubles, and are read so");
  const bool is_nuscenes = source.name.find(".pcd.bin") != std::string::npos;
  const int usual =
      header > 0
          ? static_cast<int>(bytes.size() / size / ByteReader{source.bytes}.get<std::uint32_t>())
      : is_nuscenes ? kitti_stride + 1
                    : kitti_stride;
  const int stride = options.stride != 0 ? options.stride
                     : header > 0        ? std::max(2, usual)
                                         : find_stride(sample, usual);
  if (options.stride == 0 && !are_plausible(sample, stride)) {
    throw InputError{
        "byte 0: these do not look like the 32-bit floats of a lidar sweep; see `format` and "
        "`stride`"};
  }
  const std::size_t count = bytes.size() / size / stride;
  if (count * stride * size != bytes.size()) {
    ByteReader{source.bytes, header + count * stride * size}.fail(fmt::format(
        "the file is cut short, or does not have {} floats for each point; see `stride`", stride));
  }
  if (options.stride == 0 && stride != usual) {
    warn(options.warn, fmt::format("the numbers suggest {} floats for each point, where {} has {}, "
                                   "and are read so; see `stride`",
                                   stride, is_nuscenes ? "nuScenes" : "KITTI", usual));
  }
  std::vector<std::string> names = numbered_names(stride);
  std::copy_n(std::array{"x", "y", "z", "reflectance"}.begin(), std::min(stride, kitti_stride),
              names.begin());
  const auto numbers = [&](const std::vector<int>& columns) {
    std::vector<double> rows;
    detail::reserve_in_huge_pages(rows, count * columns.size());
    for (std::size_t point = 0; point < count; ++point) {
      for (const int column : columns)
        rows.push_back(type.read(&bytes[(point * stride + column) * size]));
    }
    return rows;
  };
  return read_scan({names, numbers}, options);
}

}  // namespace spancover::io
