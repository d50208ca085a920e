// FreeSurfer's surfaces of triangles, such as lh.pial: big-endian numbers, or their form in text.
#include "io/clouds/clouds.hpp"
#include "io/dataset/faces.hpp"
#include "io/files/binary.hpp"

namespace spancover::io {

namespace {

constexpr std::string_view text_mark = "#!ascii version of";

Dataset read_freesurfer_text(const Source& source) {
  Lines lines{source.bytes};
  lines.require_words("the counts");
  const std::array counts{lines.count(0), lines.count(1)};
  std::array<std::vector<double>, 2> rows;  // Of points, and of corners.
  for (int part = 0; part < 2; ++part) {
    for (std::int64_t row = 0; row < counts[part]; ++row) {
      lines.require_words("the last of its vertices and faces");
      for (int word = 0; word < 3; ++word) rows[part].push_back(lines.coordinate(word));
    }
  }
  if (lines.next_words()) lines.fail("there is more data than the counts explain");
  Faces faces{source.options};
  faces.add_triangles(rows[1], counts[0], lines);
  return faces.attach(select_points(std::move(rows[0]), {"x", "y", "z"}, source.options));
}

}  // namespace

bool is_freesurfer(std::string_view bytes) {
  return bytes.starts_with("\xFF\xFF\xFE") || bytes.starts_with(text_mark);
}

Dataset read_freesurfer(const Source& source) {
  if (source.bytes.starts_with(text_mark)) return read_freesurfer_text(source);
  const std::size_t comment_end = source.bytes.find('\n');
  if (!is_freesurfer(source.bytes) || comment_end == std::string_view::npos)
    throw InputError{"byte 0: a FreeSurfer surface starts with FF FF FE and a line of text"};
  ByteReader in{source.bytes, comment_end + 2};
  const auto read = [&](char kind, std::uint64_t count, std::string_view things) {
    const std::string_view bytes = in.take(count, 4, things);
    std::vector<double> values(count);
    for (std::size_t i = 0; i < count; ++i) values[i] = Scalar{kind, 4, true}.read(&bytes[4 * i]);
    return values;
  };
  const std::vector<double> counts = read('u', 2, "counts");
  std::vector<double> rows = read('f', 3 * static_cast<std::uint64_t>(counts[0]), "coordinates");
  const std::vector<double> corners =
      read('i', 3 * static_cast<std::uint64_t>(counts[1]), "corners of faces");
  // Tags may follow, which place the surface in its scanner and change no distance.
  Faces faces{source.options};
  faces.add_triangles(corners, std::ssize(rows) / 3, in);
  return faces.attach(select_points(std::move(rows), {"x", "y", "z"}, source.options));
}

}  // namespace spancover::io
