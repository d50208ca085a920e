// Legacy VTK, in text or binary: the points, and the cells of a POLYDATA or a grid that are lines
// or surfaces. What follows them describes their attributes, and is not read.
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "core/task.hpp"
#include "io/clouds/clouds.hpp"
#include "io/dataset/faces.hpp"
#include "io/dataset/names.hpp"
#include "io/files/binary.hpp"

namespace spancover::io {
namespace {

enum class Shape : std::uint8_t { line, polygon, strip };

/// A type of cell that has nodes along its sides, as plain cells between its nodes.
struct CurvedCell {
  int type;
  int node_count;
  Shape shape;
  std::string_view pieces;  ///< A digit for each node.
};

constexpr std::array<CurvedCell, 7> curved_cells{{
    {21, 3, Shape::line, "021"},
    {35, 4, Shape::line, "0231"},
    {22, 6, Shape::polygon, "035 314 542 345"},
    {34, 7, Shape::polygon, "0365 3146 4256"},
    {23, 8, Shape::polygon, "047 415 526 637 4567"},
    {28, 9, Shape::polygon, "0487 4158 8526 7863"},
    {30, 6, Shape::polygon, "0453 4125"},
}};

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
    if (faces_.is_wanted() && !grid_.empty()) add_grid();
    return faces_.attach(select_points(std::move(rows_), {"x", "y", "z"}, source_.options));
  }

  [[noreturn]] void fail(std::string_view cause) const { lines_.fail(cause); }

 private:
  /// Returns whether to go on.
  bool read_section(const std::string& keyword) {
    if (keyword == "points") {
      rows_ = numbers(3 * lines_.count(1), lines_.word(2), 3);
      return faces_.is_wanted();
    }
    if (keyword == "dimensions") grid_ = {lines_.count(1), lines_.count(2), lines_.count(3)};
    if (keyword == "field") skip_field();
    if (is_among(keyword, " vertices lines polygons triangle_strips cells ")) read_cells();
    if (is_among(keyword, " lines polygons triangle_strips ")) {
      for (const auto& cell : cells_)
        add_cell(cell, keyword == "lines"      ? Shape::line
                       : keyword == "polygons" ? Shape::polygon
                                               : Shape::strip);
    }
    if (keyword == "cell_types") add_typed_cells();
    return keyword != "point_data" && keyword != "cell_data";
  }

  /// In text they may start on the present line, after its `head` words.
  std::vector<double> numbers(std::int64_t count, std::string_view type_name, std::size_t head) {
    std::vector<double> values;
    for (; !is_binary_ && head < lines_.words().size(); ++head)
      values.push_back(lines_.coordinate(head));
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
      if (lower(lines_.word(3)).ends_with("string")) {
        skip_strings(width * lines_.count(2));
      } else {
        numbers(width * lines_.count(2), lines_.word(3), 4);
      }
      --left;
    }
  }

  /// In text each has a line, which may be empty. In binary it follows its length, whose top two
  /// bits say how many bytes that takes.
  void skip_strings(std::int64_t count) {
    for (; count > 0; --count) {
      if (!is_binary_) {
        if (!lines_.next()) lines_.fail("the file ends within the strings of a FIELD");
        continue;
      }
      ByteReader in{source_.bytes, source_.bytes.size() - lines_.rest().size()};
      const auto first = in.get<std::uint8_t>();
      std::uint64_t length = first & 63U;
      for (unsigned i = 1; i < 8U >> (first >> 6U); ++i)
        length = length << 8U | in.get<std::uint8_t>();
      in.take(length, 1, "bytes of a string");
      lines_.skip(lines_.rest().size() - in.left());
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
      // METADATA may stand between the two.
      while (!is_among(lower(lines_.require_words("an array of the cells")[0]),
                       " offsets connectivity ")) {
      }
      return numbers(length, lines_.word(1), 2);
    };
    const std::vector<double> offsets = has_offsets ? array(count) : std::vector<double>{};
    const std::vector<double> corners = has_offsets ? array(size) : numbers(size, "int", 3);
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

  void add_typed_cells() {
    const std::vector<double> types = numbers(lines_.count(1), "int", 2);
    if (types.size() != cells_.size()) lines_.fail("the numbers of CELLS and of CELL_TYPES differ");
    std::set<double> unread;
    for (std::size_t i = 0; i < types.size(); ++i) {
      if (!add_typed_cell(types[i], cells_[i])) unread.insert(types[i]);
    }
    if (unread.empty()) return;
    warn(source_.options.warn,
         fmt::format("cells of type {} are left out, since they are solids or of a high order; "
                     "extract the surface as triangles first",
                     fmt::join(unread, ", ")));
  }

  /// Returns whether the type is known.
  bool add_typed_cell(double type, const std::vector<double>& nodes) {
    // After the empty cell and two of points come line, polyline, triangle, strip, polygon, pixel
    // and quad. A pixel lists its corners as a strip does.
    if (type >= 3 && type <= 9)
      add_cell(nodes, type <= 4                ? Shape::line
                      : type == 6 || type == 8 ? Shape::strip
                                               : Shape::polygon);
    if (type >= 0 && type <= 9) return true;
    const auto* curved = std::ranges::find(curved_cells, type, &CurvedCell::type);
    if (curved == curved_cells.end()) return false;
    if (std::ssize(nodes) != curved->node_count)
      lines_.fail(fmt::format("a cell of type {} has {} nodes, not {}", type, curved->node_count,
                              nodes.size()));
    Lines pieces{curved->pieces};
    for (const std::string_view piece : pieces.require_words("pieces")) {
      std::vector<double> corners;
      for (const char digit : piece) corners.push_back(nodes[digit - '0']);
      add_cell(corners, curved->shape);
    }
    return true;
  }

  /// A STRUCTURED_GRID lists no cells.
  void add_grid() {
    std::erase(grid_, 1);
    double count = 1;
    for (const std::int64_t size : grid_) count *= static_cast<double>(size);
    if (3 * count != static_cast<double>(rows_.size()))
      lines_.fail("the DIMENSIONS do not fit the number of POINTS");
    if (grid_.size() == 3)
      warn(source_.options.warn,
           "the grid is solid, so its cells are left out; extract the surface first");
    for (std::int64_t i = 0; grid_.size() < 3 && i + 1 < std::ssize(rows_) / 3; ++i) {
      const auto at = static_cast<double>(i);
      const auto width = static_cast<double>(grid_[0]);
      if (grid_.size() == 1) add_cell({at, at + 1}, Shape::line);
      if ((i + 1) % grid_[0] != 0 && at + width < count)
        add_cell({at, at + 1, at + 1 + width, at + width}, Shape::polygon);
    }
  }

  void add_cell(const std::vector<double>& corners, Shape shape) {
    for (const double corner : corners) faces_.add_corner(corner, std::ssize(rows_) / 3, *this);
    if (shape == Shape::line) return faces_.end_line();
    shape == Shape::strip ? faces_.end_strip() : faces_.end_polygon();
  }

  const Source& source_;
  Lines lines_;
  Faces faces_;
  bool is_binary_ = false;
  std::vector<double> rows_;
  std::vector<std::int64_t> grid_;
  std::vector<std::vector<double>> cells_;
};

}  // namespace

Dataset read_vtk(const Source& source) { return Vtk{source}.read(); }

}  // namespace spancover::io
