#include <algorithm>
#include <array>

#include "core/numbers.hpp"
#include "io/clouds/clouds.hpp"
#include "io/dataset/faces.hpp"
#include "io/files/binary.hpp"

namespace spancover::io {
namespace {

struct Property {
  Scalar type;
  std::optional<Scalar> length_type;  ///< Set for a list.
};

struct Element {
  std::string name;
  std::int64_t count = 0;
  std::vector<Property> properties{};
  std::vector<std::string> names{};
};

class Ply {
 public:
  Ply(std::string_view bytes, const ReadOptions& options)
      : bytes_{bytes}, lines_{bytes}, faces_{options} {
    if (lower(lines_.require_words("the word ply")[0]) != "ply")
      lines_.fail("a PLY file starts with 'ply'");
    while (lines_.require_words("end_header")[0] != "end_header") read_header_line();
    if (!has_format_) lines_.fail("the header has no format line");
    body_ = bytes.size() - lines_.rest().size();
    // In a header whose lines end in a lone CR, a first data byte of LF is no part of a line end.
    if (bytes[3] == '\r' && bytes[4] != '\n' && bytes[body_ - 1] == '\n' &&
        bytes[body_ - 2] == '\r')
      --body_;
  }

  [[nodiscard]] const Element& element(std::string_view name) const {
    const auto found = std::ranges::find(elements_, name, &Element::name);
    if (found == elements_.end()) lines_.fail(fmt::format("the header has no element '{}'", name));
    return *found;
  }

  /// Some properties of one element. Goes through the others too, to see that the file is whole.
  std::vector<double> read(const Element& wanted, const std::vector<int>& columns) {
    for (const int column : columns) {
      if (wanted.properties[column].length_type)
        lines_.fail(quote(wanted.names[column]) + " is a list");
    }
    ByteReader in{bytes_, body_};
    std::vector<double> rows;
    if (is_text_) detail::reserve_in_huge_pages(rows, lines_.expected_items(columns.size()));
    for (const Element& own : elements_) {
      const std::string things = fmt::format("{} items of element {}", own.count, quote(own.name));
      values_.assign(own.properties.size(), 0);
      std::vector<bool> is_used(own.properties.size());
      if (&own == &wanted) {
        for (const int column : columns) is_used[column] = true;
      }
      for (std::int64_t item = 0; item < own.count && !values_.empty(); ++item) {
        is_text_ ? read_text_item(own, is_used, things) : read_binary_item(own, in, things);
        if (&own != &wanted) continue;
        for (const int column : columns) rows.push_back(values_[column]);
      }
    }
    if (is_text_ && lines_.next_words()) lines_.fail("there is more data than the header counts");
    if (!is_text_) in.require_end();
    return rows;
  }

  [[nodiscard]] const Faces& faces() const { return faces_; }

  [[nodiscard]] bool has_edges() const {
    return std::ranges::any_of(elements_, [](const Element& own) {
      return own.name == "edge" && std::ranges::count(own.names, "vertex1") > 0 &&
             std::ranges::count(own.names, "vertex2") > 0;
    });
  }

 private:
  void read_header_line() {
    const std::string keyword = lower(lines_.word(0));
    if (keyword == "format") {
      const std::string_view encoding = lines_.word(1);
      is_text_ = encoding == "ascii";
      is_big_endian_ = encoding == "binary_big_endian";
      has_format_ = is_text_ || is_big_endian_ || encoding == "binary_little_endian";
      if (!has_format_) lines_.fail("unknown format " + quote(encoding));
    } else if (keyword == "element") {
      elements_.push_back({lower(lines_.word(1)), lines_.count(2)});
    } else if (keyword == "property" && !elements_.empty()) {
      const bool is_list = lines_.word(1) == "list";
      elements_.back().properties.push_back(is_list ? Property{type_at(3), type_at(2)}
                                                    : Property{type_at(1), {}});
      elements_.back().names.emplace_back(lines_.word(is_list ? 4 : 2));
    } else if (!keyword.starts_with("comment") && keyword != "obj_info" && parse_number(keyword)) {
      lines_.fail("the data starts before end_header");
    }
  }

  [[nodiscard]] Scalar type_at(std::size_t word) const {
    struct Spelling {
      std::string_view old_name;
      std::string_view name;
      char kind;
      int size;
    };
    constexpr std::array<Spelling, 10> spellings{{{"char", "int8", 'i', 1},
                                                  {"uchar", "uint8", 'u', 1},
                                                  {"short", "int16", 'i', 2},
                                                  {"ushort", "uint16", 'u', 2},
                                                  {"int", "int32", 'i', 4},
                                                  {"uint", "uint32", 'u', 4},
                                                  {"int64", "int64", 'i', 8},
                                                  {"uint64", "uint64", 'u', 8},
                                                  {"float", "float32", 'f', 4},
                                                  {"double", "float64", 'f', 8}}};
    for (const auto& [old_name, name, kind, size] : spellings) {
      if (lines_.word(word) == old_name || lines_.word(word) == name)
        return {kind, size, is_big_endian_};
    }
    lines_.fail("unknown type " + quote(lines_.word(word)));
  }

  [[nodiscard]] bool lists_corners(const Element& own, int property) const {
    const auto is_list = [](const Property& each) { return each.length_type.has_value(); };
    if (!faces_.is_wanted() || (own.name != "face" && own.name != "tristrips") ||
        !is_list(own.properties[property]))
      return false;
    return own.names[property].starts_with("vertex_ind") ||
           std::ranges::count_if(own.properties, is_list) == 1;
  }

  /// In a list of strips, -1 starts the next.
  template <class Place, class F>
  void add_face(const Element& own, std::int64_t length, const Place& place, F corner_at) {
    const bool is_strip = own.name == "tristrips";
    const std::int64_t vertex_count = element("vertex").count;
    for (std::int64_t i = 0; i < length; ++i) {
      const double corner = corner_at(i);
      if (is_strip && corner == -1) {
        faces_.end_strip();
      } else {
        faces_.add_corner(corner, vertex_count, place);
      }
    }
    is_strip ? faces_.end_strip() : faces_.end_polygon();
  }

  void read_text_item(const Element& own, const std::vector<bool>& is_used,
                      std::string_view things) {
    if (!lines_.next_words())
      lines_.fail(fmt::format("the file is cut short: it ends within its {}", things));
    // An item may go on over several lines, if it ends with one.
    if (lines_.words().size() < values_.size()) {
      Lines longer = lines_;
      while (longer.words().size() < values_.size() && longer.continue_words()) {
      }
      if (longer.words().size() == values_.size()) lines_ = longer;
    }
    std::size_t word = 0;
    for (int i = 0; i < count_of(values_); ++i) {
      if (is_used[i]) values_[i] = lines_.coordinate(word);
      const std::int64_t length = own.properties[i].length_type ? lines_.count(word) : 0;
      if (lists_corners(own, i))
        add_face(own, length, lines_, [&](std::int64_t j) { return lines_.real(word + 1 + j); });
      word += 1 + length;
    }
    // Some programs add colours to faces without saying so.
    if (word > lines_.words().size() || (word < lines_.words().size() && own.name == "vertex")) {
      lines_.fail(fmt::format("expected {} values, but there are {}", word, lines_.words().size()));
    }
  }

  void read_binary_item(const Element& own, ByteReader& in, std::string_view things) {
    const auto take = [&](double count, const Scalar& type) {
      if (!(count >= 0 && count * type.size <= static_cast<double>(in.left()))) {
        in.fail(fmt::format("the file is cut short, or its header is wrong: it ends within its {}",
                            things));
      }
      return in.take(static_cast<std::uint64_t>(count), type.size, things).data();
    };
    for (int i = 0; i < count_of(values_); ++i) {
      const Scalar& type = own.properties[i].type;
      if (const std::optional<Scalar>& length_type = own.properties[i].length_type) {
        const double length = length_type->read(take(1, *length_type));
        const char* items = take(length, type);
        if (!lists_corners(own, i)) continue;
        add_face(own, static_cast<std::int64_t>(length), in,
                 [&](std::int64_t j) { return type.read(items + j * type.size); });
      } else {
        values_[i] = type.read(take(1, type));
      }
    }
  }

  std::string_view bytes_;
  Lines lines_;
  Faces faces_;
  std::size_t body_ = 0;
  bool has_format_ = false;
  bool is_text_ = false;
  bool is_big_endian_ = false;
  std::vector<Element> elements_;
  std::vector<double> values_;  ///< Of the item in hand.
};

}  // namespace

Dataset read_ply(const Source& source) {
  Ply ply{source.bytes, source.options};
  const Element& vertices = ply.element("vertex");
  const auto numbers = [&](const std::vector<int>& columns) { return ply.read(vertices, columns); };
  Dataset dataset = read_scan({vertices.names, numbers}, source.options);
  Faces faces = ply.faces();
  if (faces.is_wanted() && ply.has_edges()) {
    const std::vector<double> ends = read_ply_edges(source.bytes);
    for (std::size_t i = 0; i < ends.size(); ++i) {
      faces.add_corner(ends[i], vertices.count, ByteReader{source.bytes});
      if (i % 2 == 1) faces.end_line();
    }
  }
  return faces.attach(std::move(dataset));
}

std::vector<double> read_ply_edges(std::string_view bytes) {
  Ply ply{bytes, {}};
  const Element& edges = ply.element("edge");
  return ply.read(edges, pick_columns({.columns = {"vertex1", "vertex2"}}, edges.names, {}));
}

}  // namespace spancover::io
