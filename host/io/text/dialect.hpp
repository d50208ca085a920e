// How a table of text separates its fields and writes its numbers.
#pragma once

#include <spancover/io.hpp>

#include "io/text/text.hpp"

namespace spancover::io {

/// A quote that is open for longer is taken for a slip.
inline constexpr int most_quoted_lines = 100;

/// The text after a comment mark (#, % or //) that starts the line, if one does.
std::optional<std::string_view> comment_text(std::string_view line);

/// Splits a line into trimmed fields without their quotes. Returns false if a quote is still open
/// at the end, so that the row goes on in the next line.
bool split_fields(std::string_view line, char delimiter, Words& fields);

/// The field without the doubling of its quotes.
std::string unquoted(std::string_view field);

/// Takes off the dictionary that NetworkX ends a line with, and returns it.
std::string_view take_dictionary(std::string_view& line);

/// Joins the fields of a name such as NetworkX's "(0, 1)".
void join_tuples(Words& fields);

/// Judges by the first lines, which need numbers unless they `may_be_words`.
char detect_delimiter(std::string_view text, bool may_be_words);

/// A number with this decimal mark, and perhaps marks between its thousands.
std::optional<double> parse_marked(std::string_view text, char decimal_mark);

/// Whether the field stands for a value that is not known, as NA does. An empty one does too.
bool is_missing(std::string_view text);

/// A number under either mark.
std::optional<double> parse_either(std::string_view text);
inline bool looks_numeric(std::string_view text) { return parse_either(text).has_value(); }

/// The decimal mark that a number must have; none if it reads both ways, as 1,234 and 12 do.
std::optional<char> decimal_mark_of(std::string_view text);

}  // namespace spancover::io
