#include "io/detect/detect.hpp"

#include <algorithm>
#include <array>

#include "io/clouds/clouds.hpp"
#include "io/dataset/names.hpp"
#include "io/writers/write.hpp"

namespace spancover::io {
namespace {

std::string_view format_by_magic(std::string_view bytes) {
  if (is_cover_file(bytes)) return "spc";
  if (bytes.starts_with("LASF")) return "las";
  if (bytes.starts_with("\x93NUMPY")) return "npy";
  if (bytes.starts_with("ply\n") || bytes.starts_with("ply\r")) return "ply";
  if (lower(bytes.substr(0, 14)) == "# vtk datafile") return "vtk";
  if (is_freesurfer(bytes)) return "freesurfer";
  return is_binary_stl(bytes) ? "stl" : "";
}

/// OBJ and DIMACS have no mark of their own, but each of their lines starts with a keyword.
std::string_view format_by_keywords(Lines lines) {
  constexpr int enough = 20;
  int vertices = 0;
  int arcs = 0;
  bool may_be_obj = true;
  bool may_be_dimacs = true;
  do {
    const std::string_view keyword = lines.word(0);
    const bool has_numbers = lines.words().size() > 3 && parse_number(lines.word(2));
    if (keyword == "p" && lines.words().size() > 1 && lines.word(1) == "aux")
      return {};  // Coordinates, as a table.
    if (keyword == "p" && may_be_dimacs && has_numbers && !parse_number(lines.word(1)))
      return "dimacs";
    may_be_obj &= is_among(keyword, " v vn vt vp f l p o g s mtllib usemtl ");
    may_be_dimacs &= is_among(keyword, " c p a e n ");
    vertices += keyword == "v" && has_numbers ? 1 : 0;
    arcs += is_among(keyword, " a p ") && has_numbers && is_plain_integer(lines.word(2)) ? 1 : 0;
  } while ((may_be_obj || may_be_dimacs) && vertices + arcs < enough && lines.next_words());
  if (may_be_obj && vertices > 0) return "obj";
  return may_be_dimacs && arcs > 0 ? "dimacs" : "";
}

std::string_view format_by_text(std::string_view text) {
  text = text.substr(0, 1 << 16);
  Lines lines{text};
  if (!lines.next_words()) return {};
  const std::string first = lower(lines.word(0));
  if (first == "ply") return "ply";
  if (first.starts_with('%') && first.ends_with("%matrixmarket")) return "mtx";
  if (is_among(lines.word(0), " OFF COFF NOFF CNOFF NCOFF STOFF STCNOFF 4OFF nOFF ") ||
      (first.starts_with("off") && is_plain_integer(first.substr(3)))) {
    return "off";
  }
  const std::string start = lower(text);
  const auto has = [&](std::string_view word) { return start.find(word) != std::string::npos; };
  if (first.starts_with('<') && has("<gifti")) return "gifti";
  if (first.starts_with('<') && (has("<number of links>") || has("<end of metadata>")))
    return "tntp";
  if (is_among(first, " version fields columns ") && has("data ")) return "pcd";
  if (has("node_coord_section") || has("edge_weight_section")) return "tsplib";
  if (first == "solid" && has("facet")) return "stl";
  return is_ptx(text) ? "ptx" : format_by_keywords(lines);
}

std::string_view format_by_extension(std::string_view extension) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 17> lists{
      {{"spc", " .spc "},
       {"ply", " .ply "},
       {"pcd", " .pcd "},
       {"las", " .las .laz "},
       {"npy", " .npy "},
       {"obj", " .obj "},
       {"off", " .off .coff "},
       {"stl", " .stl "},
       {"vtk", " .vtk "},
       {"gifti", " .gii "},
       {"swc", " .swc .eswc "},
       {"ptx", " .ptx "},
       {"tsplib", " .tsp .vrp "},
       {"mtx", " .mtx "},
       {"dimacs", " .gr .dimacs .col "},
       {"edges", " .cedge .edges .edgelist .el .wel .edge .ncol .weighted_edgelist "},
       {"points", " .xyz .pts .pwn .asc .xyzn .xyzrgb .xyzi .cnode "}}};
  for (const auto& [format, extensions] : lists) {
    if (is_among(extension, extensions)) return format;
  }
  return "text";
}

}  // namespace

std::string detect_format(std::string& bytes, std::string_view extension) {
  std::string_view format = format_by_magic(bytes);
  if (!format.empty()) return std::string{format};
  refuse_foreign_bytes(bytes);
  if (extension == ".bin" && format_by_text(bytes).empty()) return "kitti";
  if (extension == ".stl" && !bytes.starts_with("\xEF\xBB\xBF")) return "stl";
  bytes = decode_text(std::move(bytes));
  format = format_by_text(bytes);
  if (!format.empty()) return std::string{format};
  refuse_foreign_text(bytes, extension);
  return std::string{extension == ".node" && is_node(bytes) ? "node"
                                                            : format_by_extension(extension)};
}

}  // namespace spancover::io
