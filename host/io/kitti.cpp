// A KITTI lidar sweep: four floats for each point, and no header.
#include <array>

#include "io/binary.hpp"
#include "io/formats.hpp"

namespace spancover::io {

Dataset read_kitti(const Source& source) {
  using Point = std::array<float, 4>;
  const std::vector<std::string> names{"x", "y", "z", "reflectance"};
  const std::vector<int> axes = pick_axes(source.options, names);
  ByteReader in{source.bytes};
  std::vector<double> rows;
  for (const Point& point : in.get_array<Point>(in.left() / sizeof(Point), "points")) {
    for (const int axis : axes) rows.push_back(point[axis]);
  }
  if (in.left() != 0)
    in.fail("the file is cut short, or is not KITTI's 16 bytes for each point; see --format");
  return make_points(std::move(rows), names_at(names, axes), source.options);
}

}  // namespace spancover::io
