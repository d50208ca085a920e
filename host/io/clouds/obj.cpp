#include "core/task.hpp"
#include "io/clouds/clouds.hpp"
#include "io/dataset/faces.hpp"

namespace spancover::io {
namespace {

/// Moves to the next statement. One that ends in a backslash goes on in the next line.
bool next_statement(Lines& lines) {
  if (!lines.next_words()) return false;
  while (lines.word(0).size() <= 2 && lines.words().back().ends_with('\\')) {
    if (!lines.continue_words()) lines.fail("the file is cut short: it ends in a backslash");
  }
  return true;
}

}  // namespace

Dataset read_obj(const Source& source) {
  std::vector<double> rows;
  Lines lines{source.bytes};
  detail::reserve_in_huge_pages(rows, lines.expected_items(3));
  while (next_statement(lines)) {
    if (lines.word(0) != "v") continue;
    for (std::size_t word = 1; word <= 3; ++word) rows.push_back(lines.coordinate(word));
  }
  if (rows.empty()) lines.fail("the file ends without a single 'v' line");

  // A second pass, since a face may name a later vertex. A negative corner counts back.
  Faces faces{source.options};
  std::int64_t seen = 0;
  bool has_curves = false;
  for (lines = Lines{source.bytes}; faces.is_wanted() && next_statement(lines);) {
    has_curves |= lines.word(0) == "curv" || lines.word(0) == "surf";
    seen += lines.word(0) == "v" ? 1 : 0;
    if (lines.word(0) != "f" && lines.word(0) != "l") continue;
    for (const std::string_view word : std::span{lines.words()}.subspan(1)) {
      const auto index = parse_integer(word.substr(0, word.find('/')));
      if (!index) lines.fail(quote(word) + " is not a corner of a face");
      faces.add_corner(static_cast<double>(*index < 0 ? seen + *index : *index - 1),
                       std::ssize(rows) / 3, lines);
    }
    lines.word(0) == "f" ? faces.end_polygon() : faces.end_line();
  }
  if (has_curves)
    warn(source.options.warn,
         "free-form curves and surfaces are left out; only faces and lines are read");
  return faces.attach(select_points(std::move(rows), {"x", "y", "z"}, source.options));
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
