// OFF, with any of the prefixes for colours, normals and textures, whose columns follow x, y and z.
#include "core/task.hpp"
#include "io/clouds/clouds.hpp"
#include "io/dataset/faces.hpp"

namespace spancover::io {

Dataset read_off(const Source& source) {
  Lines lines{source.bytes};
  const std::string_view first = lines.require_words("the word OFF")[0];
  const std::size_t keyword = first.find("OFF");
  if (keyword == std::string_view::npos) lines.fail("an OFF file starts with 'OFF'");
  if (first.substr(0, keyword).find_first_of("4n") != std::string_view::npos ||
      lines.words().back() == "BINARY") {
    lines.fail("only OFF in text, with three coordinates, can be read");
  }
  // The counts can share the keyword's line, in ModelNet even without a space.
  Lines counts{lines.line().substr(lines.line().find("OFF") + 3)};
  if (!counts.next_words()) {
    lines.require_words("the counts");
    counts = lines;
  }
  const std::int64_t vertices = counts.count(0);
  const std::int64_t faces = counts.count(1);

  std::vector<double> rows;
  std::size_t width = 3;  // A bare cloud may have more coordinates than the format allows.
  const std::string expected =
      fmt::format("the last of its {} vertices and {} faces", vertices, faces);
  for (std::int64_t i = 0; i < vertices; ++i) {
    lines.require_words(expected);
    if (i == 0 && keyword == 0 && faces == 0)
      width = std::max<std::size_t>(3, lines.words().size());
    for (std::size_t word = 0; word < width; ++word)
      rows.push_back(word < 3 || word < lines.words().size() ? lines.coordinate(word) : NAN);
  }
  Names names = numbered_names(static_cast<int>(width));
  std::ranges::copy(std::array{"x", "y", "z"}, names.begin());
  if (width > 3 && source.options.columns.empty())
    warn(source.options.warn,
         fmt::format(
             "the rows have {} numbers, and only three are read as coordinates; see `columns`",
             width));
  Faces mesh{source.options};
  for (std::int64_t i = 0; i < faces; ++i) {
    lines.require_words(expected);
    static_cast<void>(lines.word(lines.count(0)));  // Fails if the face is cut short.
    if (!mesh.is_wanted()) continue;
    for (std::int64_t word = 1; word <= lines.count(0); ++word)
      mesh.add_corner(lines.real(word), vertices, lines);
    mesh.end_polygon();
  }
  if (lines.next_words()) {
    warn(source.options.warn,
         fmt::format("line {}: more follows than the header counts, and is not read",
                     lines.number()));
  }
  return mesh.attach(points_at(columns_of(std::move(rows), names),
                               {pick_axes(source.options, names)}, source.options));
}

}  // namespace spancover::io
