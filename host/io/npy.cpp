#include "io/npy.hpp"

#include "core/numbers.hpp"
#include "io/binary.hpp"
#include "io/formats.hpp"

namespace spancover::io {
namespace {

constexpr std::string_view npy_magic = "\x93NUMPY";

[[noreturn]] void refuse(std::string_view cause) {
  throw InputError{fmt::format("header: {}", cause)};
}

/// The text after a key of the header, which is a Python dictionary.
std::string_view value_of(std::string_view header, std::string_view key) {
  const std::size_t colon = header.find(':', header.find(key));
  if (colon == std::string_view::npos) refuse(fmt::format("it has no '{}'", key));
  return trim(header.substr(colon + 1));
}

Scalar parse_type(std::string_view header) {
  std::string_view text = value_of(header, "descr");
  text = text.empty() ? text : text.substr(1, text.find(text[0], 1) - 1);
  const std::int64_t size =
      text.size() > 2 && text.size() < 5 ? parse_integer(text.substr(2)).value_or(0) : 0;
  const Scalar type{size > 0 ? text[1] : '?', static_cast<int>(size), text.starts_with('>')};
  if (!type.is_known())
    refuse(quote(text) + " is not a real or integer type; save a plain array of numbers");
  return type;
}

std::vector<std::uint64_t> parse_shape(std::string_view header) {
  std::string_view text = value_of(header, "shape");
  if (!text.starts_with('(')) refuse("its shape is not a tuple");
  text = text.substr(1, text.find(')') - 1);
  std::vector<std::uint64_t> shape;
  while (!trim(text).empty()) {
    const std::size_t comma = std::min(text.find(','), text.size());
    const std::string_view word = trim(text.substr(0, comma));
    const std::int64_t length = parse_integer(word.substr(0, word.find('L'))).value_or(-1);
    if (length < 0) refuse(quote(word) + " cannot be the length of an axis");
    shape.push_back(length);
    text.remove_prefix(std::min(comma + 1, text.size()));
  }
  if (shape.empty() || shape.size() > 3)
    refuse(fmt::format("the array has {} axes; use 1, 2 or 3", shape.size()));
  return shape;
}

}  // namespace

Array parse_npy(std::string_view bytes) {
  if (!bytes.starts_with(npy_magic))
    ByteReader{bytes}.fail("this does not start as an NPY file does");
  ByteReader in{bytes, npy_magic.size()};
  const bool is_version_1 = (in.get<std::uint16_t>() & 0xFFU) == 1;
  const std::string_view header = in.take(
      is_version_1 ? in.get<std::uint16_t>() : in.get<std::uint32_t>(), 1, "bytes of header");
  const Scalar type = parse_type(header);
  const bool is_fortran = value_of(header, "fortran_order").starts_with("True");
  std::vector<std::uint64_t> shape = parse_shape(header);
  // Three axes are an image of points, as a depth camera gives.
  if (shape.size() == 1) shape.push_back(1);
  if (shape.size() == 2) shape.insert(shape.begin(), 1);
  std::uint64_t rows = 0;
  if (shape[2] == 0 || shape[2] > 65536 || __builtin_mul_overflow(shape[0], shape[1], &rows)) {
    refuse("an array needs from 1 to 65536 columns, and a row for each point");
  }

  const char* data = in.take(rows, shape[2] * type.size, "rows").data();
  Array array{std::vector<double>(rows * shape[2]), static_cast<int>(shape[2])};
  for (std::uint64_t row = 0; row < rows; ++row) {
    const std::uint64_t first =
        is_fortran ? row / shape[1] + row % shape[1] * shape[0] : row * shape[2];
    for (std::uint64_t column = 0; column < shape[2]; ++column) {
      array.values[row * shape[2] + column] =
          type.read(data + (first + column * (is_fortran ? rows : 1)) * type.size);
    }
  }
  return array;
}

Dataset read_npy(const Source& source) {
  Array array = parse_npy(source.bytes);
  return select_points(std::move(array.values), numbered_names(array.width), source.options);
}

std::string npy_header(std::string_view type, std::size_t rows, std::size_t columns) {
  // With the 10 bytes before it, the text pads the data to a multiple of 64.
  constexpr std::uint16_t length = 118;
  const std::string text = fmt::format(
      "{{'descr': '{}', 'fortran_order': False, 'shape': ({}, {}), }}", type, rows, columns);
  return fmt::format("{}\1{}{}{:<{}}\n", npy_magic, '\0', bytes_of_one(length), text, length - 1);
}

}  // namespace spancover::io
