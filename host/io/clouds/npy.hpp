#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace spancover::io {

struct Array {
  std::vector<double> values;  ///< Row by row.
  int width = 1;
  std::vector<std::string> names{};  ///< Of the columns, in an array of records.
  std::size_t surplus = 0;           ///< Bytes after the array.
  std::size_t layers = 1;            ///< The length of the first of three axes.
};

/// The last axis gives the columns, unless it is the only one.
Array parse_npy(std::string_view bytes);

/// The start of a file of rows of `type`, such as "<i4".
std::string npy_header(std::string_view type, std::size_t rows, std::size_t columns);

}  // namespace spancover::io
