// Formats that are known and not read. Each is named, so that none passes for a table of numbers.
#include <algorithm>
#include <array>

#include "core/random.hpp"
#include "io/dataset/names.hpp"
#include "io/detect/detect.hpp"
#include "io/text/text.hpp"

namespace spancover::io {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view unpack_it = "unpack it first; only gzip is read as it is";
constexpr std::string_view to_points = "convert it to PLY, NPY or CSV";
constexpr std::string_view to_edges = "convert it to a list of edges 'u v weight'";

struct Foreign {
  std::string_view mark;
  std::string_view name;
  std::string_view remedy;
  std::size_t place = 0;
};

constexpr std::array binary_formats{
    Foreign{"BZh", "compressed with bzip2", unpack_it},
    Foreign{"\xFD"
            "7zXZ",
            "compressed with xz", unpack_it},
    Foreign{"\x28\xB5\x2F\xFD", "compressed with Zstandard (zstd)", unpack_it},
    Foreign{"\x04\x22\x4D\x18", "compressed with LZ4", unpack_it},
    Foreign{"7z\xBC\xAF", "a 7-Zip (7z) archive", unpack_it},
    Foreign{"Rar!\x1A", "a RAR archive", unpack_it},
    Foreign{"ustar", "a tar archive", unpack_it, 257},
    Foreign{"PK\3\4", "a ZIP archive, as NPZ, XLSX and PyTorch files are",
            "unpack it, or save the data as NPY or CSV"},
    Foreign{"ASTM-E57", "E57", "the command of 'pip install spancover[e57]' reads it"},
    Foreign{"\xFF\xFF\xFD", "a FreeSurfer surface of quadrangles", "convert it with mris_convert"},
    Foreign{"\xFF\xFF\xFF", "a FreeSurfer file of values or of quadrangles",
            "give a surface of triangles, such as lh.pial"},
    Foreign{"\x89HDF", "HDF5", to_points},
    Foreign{"CDF\1", "NetCDF", to_points},
    Foreign{"CDF\2", "NetCDF", to_points},
    Foreign{"MATLAB ", "a MATLAB file", to_points},
    Foreign{"PAR1", "Parquet", to_points},
    Foreign{"ARROW1", "Arrow or Feather", to_points},
    Foreign{"SQLite format", "SQLite or a GeoPackage", to_points},
    Foreign{"\0\0\x27\x0A\0\0\0\0"sv, "a shapefile", to_points},
    Foreign{"II*\0\x08\0\0\0"sv, "a TIFF image or grid", to_points},
    Foreign{"MM\0*\0\0"sv, "a TIFF image or grid", to_points},
    Foreign{"\x89PNG", "a PNG image", to_points},
    Foreign{"glTF", "glTF", to_points},
    Foreign{"Kaydara FBX", "FBX", to_points},
    Foreign{"DRACO", "Draco", to_points},
    Foreign{"#ROSBAG", "a ROS bag", to_points},
    Foreign{"\x89MCAP", "MCAP", to_points},
    Foreign{"\xD4\xC3\xB2\xA1", "a packet capture (pcap)", to_points},
    Foreign{"\xD0\xCF\x11\xE0", "an Excel workbook", "save it as CSV"},
    Foreign{"\x80\x04\x95", "a Python pickle", to_points},
    Foreign{"\x80\x05\x95", "a Python pickle", to_points},
};

/// By how they start, in lower case.
constexpr std::array text_formats{
    Foreign{"ncols ", "an ESRI ASCII grid", "convert it to XYZ, as gdal_translate does"},
    Foreign{"ncols\t", "an ESRI ASCII grid", "convert it to XYZ, as gdal_translate does"},
    Foreign{"north:", "a GRASS ASCII grid", "convert it to XYZ"},
    Foreign{"dsaa", "a Surfer grid", "convert it to XYZ, as gdal_translate does"},
    Foreign{"$meshformat", "a Gmsh mesh", to_points},
    Foreign{"meshversionformatted", "a Medit mesh", to_points},
    Foreign{"#vrml", "VRML", to_points},
    Foreign{"item: timestep", "a LAMMPS dump", to_points},
    Foreign{"*vertices", "a Pajek network", to_edges},
    Foreign{"*network", "a Pajek network", to_edges},
    Foreign{"digraph ", "a Graphviz (DOT) graph", to_edges},
    Foreign{"<?xml", "XML, as GraphML, GEXF, KML, GPX and newer VTK files are",
            "convert it to CSV or PLY"},
    Foreign{"<vtkfile", "VTK in XML", "save it as legacy VTK or PLY"},
    Foreign{"<graphml", "GraphML", to_edges},
    Foreign{"{", "JSON or GeoJSON", "convert it to CSV"},
};

[[noreturn]] void refuse_foreign(std::string_view place, const Foreign& format) {
  throw InputError{
      fmt::format("{}: this is {}, which is not read; {}", place, format.name, format.remedy)};
}

/// METIS gives the numbers of vertices and edges, and then a line of neighbours for each vertex.
bool is_metis(std::string_view text) {
  Lines lines{text};
  if (!lines.next_words('%') || lines.words().size() < 2 || lines.words().size() > 4 ||
      !std::ranges::all_of(lines.words(), is_plain_integer)) {
    return false;
  }
  const double vertices = lines.real(0);
  const double edges = lines.real(1);
  const std::string_view layout = lines.words().size() > 2 ? lines.word(2) : "0";
  const std::size_t step = layout.ends_with('1') ? 2 : 1;
  const std::size_t skipped = layout.size() > 1 && layout[layout.size() - 2] == '1' ? 1 : 0;
  // Each edge is listed at both its ends, and the two hashes cancel.
  std::uint64_t balance = 0;
  double arcs = 0;
  for (std::uint64_t vertex = 1; lines.next() && arcs <= 2 * edges;) {
    Lines row{lines.line()};
    if (trim(lines.line()).starts_with('%')) continue;
    for (std::size_t i = skipped, count = row.next_words() ? row.words().size() : 0; i < count;
         i += step, ++arcs) {
      const std::int64_t head = parse_integer(row.word(i)).value_or(0);
      if (head < 1 || static_cast<double>(std::max<std::uint64_t>(head, vertex)) > vertices)
        return false;
      balance += Random(vertex, head).next() - Random(head, vertex).next();
    }
    ++vertex;
  }
  return edges >= 3 && arcs == 2 * edges && balance == 0;
}

}  // namespace

void refuse_foreign_bytes(std::string_view bytes) {
  for (const Foreign& format : binary_formats) {
    if (bytes.size() > format.place && bytes.substr(format.place).starts_with(format.mark)) {
      refuse_foreign("byte 0", format);
    }
  }
}

void refuse_foreign_text(std::string_view text, std::string_view extension) {
  const std::string start =
      lower(text.substr(std::min(text.find_first_not_of(" \t\r\n"), text.size()), 1024));
  for (const Foreign& format : text_formats) {
    if (start.starts_with(format.mark)) refuse_foreign("line 1", format);
  }
  const auto has = [&](std::string_view part) { return start.find(part) != std::string::npos; };
  if (extension == ".gml" || (has("graph") && has("node [")) || has("graph\n[")) {
    refuse_foreign("line 1", {"", "a GML graph", to_edges});
  }
  if (is_among(extension, " .adjlist .adj "))
    refuse_foreign("line 1", {"", "a file of adjacency lists", to_edges});
  if (is_among(extension, " .pdb .cif .dxf "))
    refuse_foreign("line 1", {"", "a PDB, CIF or DXF file", to_points});
  if (is_metis(text)) refuse_foreign("line 1", {"", "a METIS file of adjacency lists", to_edges});
}

}  // namespace spancover::io
