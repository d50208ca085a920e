// Legacy VTK, in text or binary: the points, and the polygons and strips of a POLYDATA or an
// UNSTRUCTURED_GRID. What follows them describes their attributes, and is not read.
#include <algorithm>
#include <map>

#include "io/clouds/clouds.hpp"
#include "io/dataset/faces.hpp"
#include "io/dataset/names.hpp"
#include "io/files/binary.hpp"

namespace spancover::io {
namespace {

class Vtk {
 public:
  explicit Vtk(const Source& source)
      : source_{source}, lines_{source.bytes}, faces_{source.options} {
    if (!lines_.next() || !lower(lines_.line()).starts_with("# vtk") || !lines_.next()) {
      lines_.fail("a legacy VTK file starts with '# vtk DataFile' and a title");
    }
    is_binary_ = lower(lines_.require_words("the word ASCII or BINARY")[0]) == "binary";
  }

  Dataset read() && {
    while (lines_.next_words() && read_section(lower(lines_.word(0)))) {
    }
    if (rows_.empty())
      lines_.fail("this VTK file lists no POINTS; an image or a rectilinear grid is not read");
    return faces_.attach(select_points(std::move(rows_), {"x", "y", "z"}, source_.options));
  }

  [[noreturn]] void fail(std::string_view cause) const { lines_.fail(cause); }

 private:
  /// Returns whether to go on.
  bool read_section(const std::string& keyword) {
    if (keyword == "points") {
      rows_ = numbers(3 * lines_.count(1), lines_.word(2));
      return faces_.is_wanted();
    }
    if (keyword == "field") skip_field();
    if (is_among(keyword, " vertices lines polygons triangle_strips cells ")) read_cells();
    if (keyword == "polygons" || keyword == "triangle_strips") {
      for (const auto& cell : cells_) add_face(cell, keyword != "polygons");
    }
    if (keyword == "cell_types") add_surface_cells();
    return keyword != "point_data" && keyword != "cell_data";
  }

  std::vector<double> numbers(std::int64_t count, std::string_view type_name) {
    std::vector<double> values;
    if (is_binary_) {
      const Scalar type = type_of(lower(type_name));
      ByteReader in{source_.bytes, source_.bytes.size() - lines_.rest().size()};
      const std::string_view bytes = in.take(count, type.size, "numbers");
      for (std::size_t at = 0; at < bytes.size(); at += type.size)
        values.push_back(type.read(&bytes[at]));
      lines_.skip(bytes.size());
    }
    while (std::ssize(values) < count) {
      lines_.require_words(fmt::format("the last of {} numbers", count));
      for (std::size_t i = 0; i < lines_.words().size(); ++i)
        values.push_back(lines_.coordinate(i));
    }
    if (std::ssize(values) > count)
      lines_.fail("there are more numbers than the header of this section counts");
    return values;
  }

  [[nodiscard]] Scalar type_of(const std::string& name) const {
    const char kind = name.starts_with("unsigned") || name.starts_with("vtktypeu") ? 'u' : 'i';
    if (name == "float" || name == "double") return {'f', name == "float" ? 4 : 8, true};
    if (name.ends_with("char")) return {kind, 1, true};
    if (name.ends_with("short")) return {kind, 2, true};
    if (name.ends_with("long") || name.ends_with("64")) return {kind, 8, true};
    if (name.ends_with("int") || name.ends_with("32") || name == "vtkidtype")
      return {kind, 4, true};
    lines_.fail("unknown type " + quote(name));
  }

  void skip_field() {
    for (std::int64_t left = lines_.count(2); left > 0;) {
      if (lines_.require_words("an array of the FIELD").size() != 4 ||
          !is_plain_integer(lines_.word(1)))
        continue;
      const std::int64_t width = std::min<std::int64_t>(lines_.count(1), 1 << 20);
      numbers(width * lines_.count(2), lines_.word(3));
      --left;
    }
  }

  /// Up to version 4 each cell follows its size. Later, offsets come first and corners after.
  void read_cells() {
    const std::int64_t count = lines_.count(1);
    const std::int64_t size = lines_.count(2);
    const std::size_t next =
        std::min(lines_.rest().find_first_not_of(" \r\n"), lines_.rest().size());
    const bool has_offsets = lower(lines_.rest().substr(next, 7)) == "offsets";
    const auto array = [&](std::int64_t length) {
      lines_.require_words("an array of the cells");
      return numbers(length, lines_.word(1));
    };
    const std::vector<double> offsets = has_offsets ? array(count) : std::vector<double>{};
    const std::vector<double> corners = has_offsets ? array(size) : numbers(size, "int");
    cells_.clear();
    for (std::size_t at = 0;
         has_offsets ? cells_.size() + 1 < offsets.size() : at < corners.size();) {
      const double length =
          has_offsets ? offsets[cells_.size() + 1] - static_cast<double>(at) : corners[at++];
      if (!(length >= 0 && length <= static_cast<double>(corners.size() - at))) {
        lines_.fail(fmt::format("cell {} has a size that its section cannot hold", cells_.size()));
      }
      const double* first = corners.data() + at;
      at += cells_.emplace_back(first, first + static_cast<std::size_t>(length)).size();
    }
  }

  void add_surface_cells() {
    constexpr double triangle = 5;
    constexpr double strip = 6;
    constexpr double quad = 9;
    const std::vector<double> types = numbers(lines_.count(1), "int");
    if (types.size() != cells_.size()) lines_.fail("the numbers of CELLS and of CELL_TYPES differ");
    for (std::size_t i = 0; i < types.size(); ++i) {
      // A pixel, type 8, lists its corners as a strip does.
      if (types[i] >= triangle && types[i] <= quad)
        add_face(cells_[i], types[i] == strip || types[i] == quad - 1);
    }
  }

  void add_face(const std::vector<double>& corners, bool is_strip) {
    for (const double corner : corners) faces_.add_corner(corner, std::ssize(rows_) / 3, *this);
    is_strip ? faces_.end_strip() : faces_.end_polygon();
  }

  const Source& source_;
  Lines lines_;
  Faces faces_;
  bool is_binary_ = false;
  std::vector<double> rows_;
  std::vector<std::vector<double>> cells_;
};

}  // namespace

Dataset read_vtk(const Source& source) { return Vtk{source}.read(); }

}  // namespace spancover::io
