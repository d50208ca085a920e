#include "io/formats.hpp"

namespace spancover::io {

Dataset read_obj(const Source& source) {
  std::vector<double> rows;
  Lines lines{source.bytes};
  detail::reserve_in_huge_pages(rows, lines.expected_items(3));
  while (lines.next_words()) {
    if (lines.word(0) != "v") continue;
    for (std::size_t word = 1; word <= 3; ++word) rows.push_back(lines.coordinate(word));
  }
  if (rows.empty()) lines.fail("the file ends without a single 'v' line");
  return select_points(std::move(rows), {"x", "y", "z"}, source.options);
}

std::vector<double> read_obj_edges(std::string_view bytes) {
  std::vector<double> ends;
  for (Lines lines{bytes}; lines.next_words();) {
    for (std::size_t word = 2; lines.word(0) == "l" && word < lines.words().size(); ++word) {
      ends.insert(ends.end(), {lines.real(word - 1) - 1, lines.real(word) - 1});
    }
  }
  return ends;
}

}  // namespace spancover::io
