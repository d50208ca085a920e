// The quick way through most files: one pass that finds a line's end, its fields and their values.
#pragma once

#include <cmath>
#include <string_view>
#include <vector>

namespace spancover::io {

using Words = std::vector<std::string_view>;

/// As a delimiter, stands for any run of spaces and tabs.
inline constexpr char blanks = ' ';

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_line_end(char c) { return c == '\n' || c == '\r'; }

/// The fields of one line.
struct Fields {
  Words words;
  std::vector<double> values;  ///< Empty unless the line was plain.

  /// NaN unless the field is known to be an ordinary number; then the careful parsers must decide.
  [[nodiscard]] double value(std::size_t i) const { return i < values.size() ? values[i] : NAN; }

  void clear() {
    words.clear();
    values.clear();
  }
};

/// Splits the first line of `text` and returns its length, if it is plain: all ASCII, and without a
/// quote, a comment, an empty field or a blank inside a field. Otherwise, and if `text` does not
/// end in a line end, it returns 0 and no fields.
std::size_t split_plain_line(std::string_view text, char delimiter, char decimal_mark,
                             Fields& fields);

}  // namespace spancover::io
