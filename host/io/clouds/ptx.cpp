// Leica's PTX: scans one after the other, each a grid of points in its scanner's frame, under a
// header with the matrix that moves them into the common one.
#include <array>

#include "io/clouds/clouds.hpp"

namespace spancover::io {

bool is_ptx(std::string_view text) {
  Lines lines{text};
  for (const std::size_t width : {1, 1, 3, 3, 3, 3, 4, 4, 4, 4}) {
    if (!lines.next_words() || lines.words().size() != width || !parse_number(lines.word(0)))
      return false;
  }
  return true;
}

Dataset read_ptx(const Source& source) {
  std::vector<double> rows;
  for (Lines lines{source.bytes}; lines.next_words();) {
    if (lines.words().size() != 1)
      lines.fail("there are more points than the header of this scan counts");
    const std::int64_t columns = lines.count(0);
    lines.require_words("the number of rows");
    const double count = static_cast<double>(columns) * static_cast<double>(lines.count(0));
    for (int line = 0; line < 4; ++line) lines.require_words("the scanner's place and axes");
    std::array<std::array<double, 3>, 4> matrix{};
    for (auto& row : matrix) {
      lines.require_words("the end of the scan's matrix");
      row = {lines.real(0), lines.real(1), lines.real(2)};
    }
    const std::string all = fmt::format("the last of the scan's {} points", count);
    for (std::int64_t i = 0; static_cast<double>(i) < count; ++i) {
      lines.require_words(all);
      const std::array point{lines.coordinate(0), lines.coordinate(1), lines.coordinate(2)};
      const bool is_missing = point == std::array{0.0, 0.0, 0.0};  // The beam did not come back.
      for (int axis = 0; axis < 3; ++axis) {
        const double turned =
            point[0] * matrix[0][axis] + point[1] * matrix[1][axis] + point[2] * matrix[2][axis];
        rows.push_back(is_missing ? NAN : turned + matrix[3][axis]);
      }
    }
  }
  return select_points(std::move(rows), {"x", "y", "z"}, source.options);
}

}  // namespace spancover::io
