// The .node file of Triangle and TetGen: a line with the numbers of points, coordinates, attributes
// and markers, and then each point after its id.
#include <algorithm>

#include "io/clouds/clouds.hpp"

namespace spancover::io {

bool is_node(std::string_view text) {
  Lines lines{text};
  if (!lines.next_words() || lines.words().size() != 4 ||
      !std::ranges::all_of(lines.words(), is_plain_integer))
    return false;
  const std::array counts{lines.real(1), lines.real(2), lines.real(3)};
  return (counts[0] == 2 || counts[0] == 3) && lines.next_words() &&
         static_cast<double>(lines.words().size()) == 1 + counts[0] + counts[1] + counts[2];
}

Dataset read_node(const Source& source) {
  Lines lines{source.bytes};
  lines.require_words("the counts");
  const std::int64_t count = lines.count(0);
  const std::int64_t dimension = lines.count(1);
  if (dimension != 2 && dimension != 3) lines.fail("the points must have 2 or 3 coordinates");
  std::vector<double> rows;
  std::vector<std::int64_t> ids;
  while (lines.next_words()) {
    ids.push_back(lines.integer(0));
    for (int word = 1; word <= dimension; ++word) rows.push_back(lines.coordinate(word));
  }
  if (std::ssize(ids) != count) {
    lines.fail(fmt::format("there are {} points, but the first line counts {}", ids.size(), count));
  }
  std::vector<std::string> names{"x", "y", "z"};
  names.resize(dimension);
  return select_points(std::move(rows), names, source.options, Metric::euclidean,
                       VertexIds{std::move(ids)});
}

}  // namespace spancover::io
