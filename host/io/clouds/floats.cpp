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

}  // namespace

Dataset read_floats(const Source& source) {
  const ReadOptions& options = source.options;
  if (options.stride != 0 && (options.stride < 2 || options.stride > 1024)) {
    throw InputError{"`stride` is the number of floats for each point, from 2 to 1024"};
  }
  const std::vector<float> values =
      ByteReader{source.bytes}.get_array<float>(source.bytes.size() / sizeof(float), "floats");
  const auto sample = std::span{values}.first(std::min<std::size_t>(values.size(), 1 << 16));
  const bool is_nuscenes = source.name.find(".pcd.bin") != std::string::npos;
  const int usual = is_nuscenes ? kitti_stride + 1 : kitti_stride;
  const int stride = options.stride != 0 ? options.stride : find_stride(sample, usual);
  if (options.stride == 0 && !are_plausible(sample, stride)) {
    throw InputError{
        "byte 0: these do not look like the 32-bit floats of a lidar sweep; see `format` and "
        "`stride`"};
  }
  const std::size_t count = values.size() / stride;
  if (count * stride * sizeof(float) != source.bytes.size()) {
    ByteReader{source.bytes, count * stride * sizeof(float)}.fail(fmt::format(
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
  const std::vector<int> axes = pick_axes(options, names);
  std::vector<double> rows;
  rows.reserve(count * axes.size());
  for (std::size_t point = 0; point < count; ++point) {
    for (const int axis : axes) rows.push_back(values[point * stride + axis]);
  }
  return make_points(std::move(rows), names_at(names, axes), options);
}

}  // namespace spancover::io
