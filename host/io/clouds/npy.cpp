#include "io/clouds/npy.hpp"

#include "core/numbers.hpp"
#include "core/task.hpp"
#include "io/clouds/clouds.hpp"
#include "io/files/binary.hpp"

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

/// Takes the quoted text that `text` starts with.
std::string_view take_quoted(std::string_view& text) {
  const std::size_t end =
      text.empty() || (text[0] != '\'' && text[0] != '"') ? text.npos : text.find(text[0], 1);
  if (end == text.npos) refuse("its type is not understood; save a plain array of numbers");
  const std::string_view inside = text.substr(1, end - 1);
  text.remove_prefix(std::min(text.find_first_not_of(", ", end + 1), text.size()));
  return inside;
}

/// Such as "<f8". It may be no number, as "<U12" is.
Scalar parse_type(std::string_view text) {
  const std::int64_t size =
      text.size() > 2 ? parse_integer(text.substr(2, text.find('[') - 2)).value_or(0) : 0;
  if (size < 1 || size > 65536)
    refuse(quote(text) + " is not a real or integer type; save a plain array of numbers");
  return {text[1], static_cast<int>(size) * (text[1] == 'U' ? 4 : 1), text.starts_with('>')};
}

/// One item of the array: a number, or a record with the numbers in it.
struct Item {
  std::vector<Scalar> types;
  std::vector<std::size_t> offsets;
  Names names;
  std::size_t size = 0;

  void add(std::string name, Scalar type) {
    if (type.is_known()) {
      types.push_back(type);
      offsets.push_back(size);
      names.push_back(std::move(name));
    }
    size += type.size;
  }
};

/// A record is a list such as [('x', '<f4'), ('normal', '<f4', (3,))].
Item parse_item(std::string_view header) {
  std::string_view text = value_of(header, "descr");
  Item item;
  if (!text.starts_with('[')) {
    const std::string_view type = take_quoted(text);
    item.add("", parse_type(type));
    if (item.types.empty())
      refuse(quote(type) + " is not a real or integer type; save a plain array of numbers");
    item.names.clear();
    return item;
  }
  for (text.remove_prefix(1); text.starts_with('(');) {
    text.remove_prefix(1);
    const std::string_view name = take_quoted(text);
    const Scalar type = parse_type(take_quoted(text));
    const bool is_array = text.starts_with('(');
    const std::int64_t count =
        is_array ? parse_integer(text.substr(1, text.find(",)") - 1)).value_or(0) : 1;
    if (count < 1 || count + std::ssize(item.types) > 65536)
      refuse("the field " + quote(name) + " has a shape that is not read");
    for (int i = 0; i < count; ++i) {
      const std::string part = count <= 3 ? std::string{"xyz"[i]} : std::to_string(i);
      item.add(is_array ? fmt::format("{}_{}", name, part) : std::string{name}, type);
    }
    text.remove_prefix(std::min(text.find_first_not_of("), ", text.find(')')), text.size()));
  }
  if (item.types.empty() || !text.starts_with(']'))
    refuse("its records hold no numbers, or are nested");
  return item;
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

/// Three axes are read as an image of points, whose rows lie side by side. The clouds of a batch do
/// not, and neither do the planes of an image whose channels come first.
void doubt_layers(const Array& array, const ReadOptions& options) {
  const std::vector<double>& values = array.values;
  const std::size_t layer = values.size() / array.layers;
  double to_next = 0;
  double to_any = 0;
  for (std::size_t i = layer; i < values.size(); i += 1 + values.size() / 100'000 * array.width) {
    const std::size_t other =
        (i / array.width * 2654435761U % (values.size() / array.width)) * array.width +
        i % array.width;
    if (!std::isfinite(values[i] + values[i - layer] + values[other])) continue;
    to_next += std::abs(values[i] - values[i - layer]);
    to_any += std::abs(values[i] - values[other]);
  }
  if (array.layers <= 4 && array.width > 6) {
    warn(options.warn, fmt::format("the last of three axes is read as {} coordinates; if the first "
                                   "axis holds the channels, use `transpose`",
                                   array.width));
  } else if (to_next > to_any / 2) {
    warn(options.warn, fmt::format("the array is read as one image of points, but looks like a "
                                   "batch of {} clouds; Python's spanner() keeps those apart",
                                   array.layers));
  }
}

}  // namespace

Array parse_npy(std::string_view bytes) {
  if (!bytes.starts_with(npy_magic))
    ByteReader{bytes}.fail("this does not start as an NPY file does");
  ByteReader in{bytes, npy_magic.size()};
  const bool is_version_1 = (in.get<std::uint16_t>() & 0xFFU) == 1;
  const std::string_view header = in.take(
      is_version_1 ? in.get<std::uint16_t>() : in.get<std::uint32_t>(), 1, "bytes of header");
  const Item item = parse_item(header);
  const bool has_records = !item.names.empty();
  const bool is_fortran = value_of(header, "fortran_order").starts_with("True");
  std::vector<std::uint64_t> shape = parse_shape(header);
  // Three axes are an image of points, as a depth camera gives.
  if (has_records && shape.size() == 3) refuse("an array of records has 1 or 2 axes");
  if (shape.size() == 1 || has_records) shape.push_back(1);
  if (shape.size() == 2) shape.insert(shape.begin(), 1);
  std::uint64_t rows = 0;
  if (shape[2] == 0 || shape[2] > (1U << 30U) ||
      __builtin_mul_overflow(shape[0], shape[1], &rows)) {
    refuse("an array needs a column for each coordinate, and a row for each point");
  }

  const char* data = in.take(rows, shape[2] * item.size, "rows").data();
  const std::size_t width = shape[2] * item.types.size();
  Array array{std::vector<double>(rows * width), static_cast<int>(width), item.names,
              in.is_at_padding() ? 0 : in.left(), has_records ? 1 : shape[0]};
  double* out = array.values.data();
  for (std::uint64_t row = 0; row < rows; ++row) {
    const std::uint64_t first =
        is_fortran ? row / shape[1] + row % shape[1] * shape[0] : row * shape[2];
    for (std::uint64_t column = 0; column < shape[2]; ++column) {
      const char* own = data + (first + column * (is_fortran ? rows : 1)) * item.size;
      for (std::size_t i = 0; i < item.types.size(); ++i)
        *out++ = item.types[i].read(own + item.offsets[i]);
    }
  }
  return array;
}

Dataset read_npy(const Source& source) {
  const ReadOptions& options = source.options;
  Array array = parse_npy(source.bytes);
  if (array.surplus > 0) {
    warn(options.warn,
         fmt::format("{} more bytes follow than the header explains; only the first array is read",
                     array.surplus));
  }
  if (options.transpose && !array.values.empty()) {
    if (array.layers > 1)
      array.width = static_cast<int>(
          std::min<std::size_t>(array.values.size() / array.layers, largest_point_count));
    transpose(array.values, array.width);
    array.names.clear();
  } else if (array.layers > 1 && !array.values.empty()) {
    doubt_layers(array, options);
  }
  if (array.width > 65536)
    refuse("the array has more than 65536 columns; if each is a point, use `transpose`");
  const Names names = array.names.empty() ? numbered_names(array.width) : array.names;
  return read_records(columns_of(std::move(array.values), names), options);
}

std::string npy_header(std::string_view type, std::size_t rows, std::size_t columns) {
  // With the 10 bytes before it, the text pads the data to a multiple of 64.
  constexpr std::uint16_t length = 118;
  const std::string text = fmt::format(
      "{{'descr': '{}', 'fortran_order': False, 'shape': ({}, {}), }}", type, rows, columns);
  return fmt::format("{}\1{}{}{:<{}}\n", npy_magic, '\0', bytes_of_one(length), text, length - 1);
}

}  // namespace spancover::io
