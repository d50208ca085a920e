// GIfTI surfaces: XML with one DataArray of points and one of triangles, each as text or as Base64
// that may be compressed.
#include "core/task.hpp"
#include "io/clouds/clouds.hpp"
#include "io/dataset/faces.hpp"
#include "io/files/binary.hpp"
#include "io/files/file.hpp"

namespace spancover::io {
namespace {

class DataArray {
 public:
  /// Its tag starts at `start`.
  DataArray(std::string_view file, std::size_t start)
      : file_{file}, start_{start}, tag_{file.substr(start, file.find('>', start) - start)} {}

  /// Empty if there is none.
  [[nodiscard]] std::string_view attribute(std::string_view name) const {
    for (std::string_view rest = tag_;;) {
      const std::size_t open = rest.find_first_of("\"'");
      const std::size_t close = open == rest.npos ? open : rest.find(rest[open], open + 1);
      if (close == rest.npos) return {};
      std::string_view key = rest.substr(0, open);
      key = key.substr(0, key.find_last_not_of("= \t\r\n") + 1);
      if (key.substr(key.find_last_of(" \t\r\n") + 1) == name)
        return rest.substr(open + 1, close - open - 1);
      rest.remove_prefix(close + 1);
    }
  }

  /// Rows of three.
  [[nodiscard]] std::vector<double> values() const {
    const std::int64_t rows = parse_integer(attribute("Dim0")).value_or(0);
    if (rows < 1 || rows > 1 << 30 || attribute("Dim1") != "3")
      fail("this array must have rows of three numbers");
    const bool is_text = attribute("Encoding").ends_with("ASCII");
    std::vector<double> values = is_text ? from_text() : from_binary();
    if (std::ssize(values) != 3 * rows)
      fail(fmt::format("this array should have {} numbers, and has {}", 3 * rows, values.size()));
    // Text with three numbers in a line has a row in each, whatever order is declared.
    Lines first{data()};
    if (attribute("ArrayIndexingOrder") != "ColumnMajorOrder" ||
        (is_text && rows != 3 && first.next_words() && first.words().size() == 3))
      return values;
    std::vector<double> by_rows(values.size());
    for (std::int64_t i = 0; i < 3 * rows; ++i) by_rows[i] = values[i % 3 * rows + i / 3];
    return by_rows;
  }

  [[noreturn]] void fail(std::string_view cause) const { ByteReader{file_, start_}.fail(cause); }

 private:
  [[nodiscard]] std::string_view data() const {
    constexpr std::string_view opening = "<Data>";
    const std::size_t first = file_.find(opening, start_);
    const std::size_t end = file_.find("</Data>", first);
    if (end == file_.npos || end > file_.find("</DataArray>", start_))
      fail("this array has no data, or the file is cut short");
    return file_.substr(first + opening.size(), end - first - opening.size());
  }

  [[nodiscard]] std::vector<double> from_text() const {
    std::vector<double> values;
    for (Lines lines{data()}; lines.next_words();) {
      for (const std::string_view word : lines.words()) {
        const std::optional<double> value = parse_number(word);
        if (!value) fail(quote(word) + " in this array is not a number");
        values.push_back(*value);
      }
    }
    return values;
  }

  [[nodiscard]] std::vector<double> from_binary() const {
    const std::string_view encoding = attribute("Encoding");
    const bool is_plain = is_among(encoding, " Base64Binary GIFTI_ENCODING_B64BIN ");
    if (!is_plain && !is_among(encoding, " GZipBase64Binary GIFTI_ENCODING_B64GZ "))
      fail(fmt::format("the encoding {} is not read; save the data inside the file",
                       quote(encoding)));
    const std::string_view name = attribute("DataType");
    const Scalar type{name.starts_with("NIFTI_TYPE_FLOAT") ? 'f'
                      : name.starts_with("NIFTI_TYPE_INT") ? 'i'
                                                           : 'u',
                      name.ends_with("64")     ? 8
                      : name.ends_with("32")   ? 4
                      : name.ends_with("16")   ? 2
                      : name.ends_with("INT8") ? 1
                                               : 0,
                      is_among(attribute("Endian"), " BigEndian GIFTI_ENDIAN_BIG ")};
    if (!type.is_known()) fail("unknown type " + quote(name));
    const std::string bytes = is_plain ? from_base64() : inflate_all(from_base64());
    std::vector<double> values(bytes.size() / type.size);
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = type.read(&bytes[i * type.size]);
    return values;
  }

  [[nodiscard]] std::string from_base64() const {
    constexpr std::string_view digits =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::string bytes;
    unsigned bits = 0;
    unsigned count = 0;
    for (const char letter : data()) {
      if (is_blank(letter) || letter == '\n' || letter == '\r' || letter == '=') continue;
      const std::size_t digit = digits.find(letter);
      if (digit == digits.npos) fail(quote({&letter, 1}) + " in this array is not Base64");
      bits = bits << 6U | digit;
      count += 6;
      if (count < 8) continue;
      count -= 8;
      bytes.push_back(static_cast<char>(bits >> count));
    }
    return bytes;
  }

  std::string_view file_;
  std::size_t start_;
  std::string_view tag_;
};

std::optional<DataArray> find_array(const Source& source, std::string_view intent) {
  std::optional<DataArray> found;
  for (std::size_t at = 0;
       (at = source.bytes.find("<DataArray", at + 1)) != std::string_view::npos;) {
    const DataArray array{source.bytes, at};
    if (array.attribute("Intent") != intent) continue;
    if (found) {
      warn(source.options.warn, fmt::format("only the first array of {} is read", intent));
      break;
    }
    found = array;
  }
  return found;
}

}  // namespace

Dataset read_gifti(const Source& source) {
  const std::optional<DataArray> points = find_array(source, "NIFTI_INTENT_POINTSET");
  if (!points)
    throw InputError{"header: this GIfTI file has values but no surface; give the .surf.gii"};
  std::vector<double> rows = points->values();
  Faces faces{source.options};
  if (const auto triangles = find_array(source, "NIFTI_INTENT_TRIANGLE");
      triangles && faces.is_wanted())
    faces.add_triangles(triangles->values(), std::ssize(rows) / 3, *triangles);
  return faces.attach(select_points(std::move(rows), {"x", "y", "z"}, source.options));
}

}  // namespace spancover::io
