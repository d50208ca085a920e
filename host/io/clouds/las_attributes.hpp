#pragma once

#include <string>

#include "io/files/binary.hpp"

namespace spancover::io {

/// A number in a point's record, or some bits of a byte.
struct Attribute {
  std::string name;
  std::size_t place;
  Scalar type{'u', 1};
  unsigned shift = 0;
  unsigned bits = 0;
  double scale = 1;
  double offset = 0;

  [[nodiscard]] double of(const char* point) const {
    if (bits > 0) return static_cast<unsigned char>(point[place]) >> shift & ((1U << bits) - 1);
    return type.read(point + place) * scale + offset;
  }
};

/// By laspy's names. `extra` is the record that describes the bytes after the standard ones.
std::vector<Attribute> attributes_of(unsigned format, std::string_view extra);

}  // namespace spancover::io
