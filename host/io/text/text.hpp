// Lines, words and numbers. Errors name the line; the file's name is added by naming().
#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <optional>
#include <spancover/error.hpp>
#include <spancover/points.hpp>
#include <string>
#include <string_view>

#include "io/text/plain_line.hpp"

namespace spancover::io {

/// Turns UTF-16 and UTF-32 into UTF-8 and drops a byte-order mark. Other code pages stay as they
/// are: they agree with ASCII on all that is read as a number.
std::string decode_text(std::string bytes);

inline char lower_letter(char c) {
  return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}
std::string lower(std::string_view text);
std::string_view trim(std::string_view text);
/// For a message: shortened, on one line, in quotes.
std::string quote(std::string_view text);

inline bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\v' || c == '\f'; }

/// Whether the text is nothing but digits, perhaps after a minus.
bool is_plain_integer(std::string_view text);

/// Whether a double is a whole number that no other whole number rounds to.
inline bool is_exact_integer(double value) {
  return std::abs(value) < 0x1p53 && static_cast<double>(static_cast<std::int64_t>(value)) == value;
}

/// Also takes a leading plus, Fortran's D for the exponent, a typographic minus, and the 1.#QNAN
/// and 1.#INF of older Windows programs.
std::optional<double> parse_number(std::string_view text);
/// Also takes a whole number in floating-point form, as NumPy writes it.
std::optional<std::int64_t> parse_integer(std::string_view text);

/// Reads lines that end in LF, CR or both.
class Lines {
 public:
  explicit Lines(std::string_view text)
      : rest_{text}, unended_{text.size() - (text.find_last_of("\n\r") + 1)} {}

  /// Moves to the next line, and returns false at the end.
  bool next();
  /// Moves to the next line and splits it, only if it is plain. See split_plain_line.
  bool next_plain(char delimiter, char decimal_mark, Fields& fields);
  /// Moves to the next line that has any word before `comment`, and splits it at blanks.
  bool next_words(char comment = '#');
  /// The same, but the end of the file is an error.
  const Words& require_words(std::string_view expected, char comment = '#');

  [[nodiscard]] std::string_view line() const { return line_; }
  [[nodiscard]] const Words& words() const { return fields_.words; }
  [[nodiscard]] std::int64_t number() const { return number_; }
  /// All that follows the current line.
  [[nodiscard]] std::string_view rest() const { return rest_; }

  /// About how many items the rest holds at `per_line` for each line, judged by its start. It is
  /// never more than the bytes could hold, so it is safe to reserve.
  [[nodiscard]] std::size_t expected_items(std::size_t per_line) const;

  [[nodiscard]] std::size_t expected_lines() const;

  /// Passes over bytes that are not text.
  void skip(std::size_t count) { rest_.remove_prefix(count); }

  /// Adds the words of the next line, and drops a backslash before them. Returns false at the end.
  bool continue_words();

  /// Joins the next line on to this one, as inside a quoted field.
  bool extend();

  /// Word i of the line, as what the name says.
  [[nodiscard]] std::string_view word(std::size_t i) const;
  [[nodiscard]] double real(std::size_t i) const;
  [[nodiscard]] double coordinate(std::size_t i) const { return checked_coordinate(real(i)); }
  [[nodiscard]] double weight(std::size_t i) const { return checked_weight(real(i)); }
  [[nodiscard]] std::int64_t integer(std::size_t i) const;
  [[nodiscard]] std::int64_t count(std::size_t i) const;

  [[nodiscard]] double checked_coordinate(double value) const {
    if (std::abs(value) > largest_coordinate && std::isfinite(value)) refuse_coordinate(value);
    return value;
  }
  [[nodiscard]] double checked_weight(double value) const;

  [[noreturn]] void fail(std::string_view cause) const;

 private:
  void take_line(std::size_t length);
  [[noreturn]] void refuse_coordinate(double value) const;

  std::string_view rest_;
  std::size_t unended_;  ///< The bytes after the last line end.
  std::string_view line_;
  Fields fields_;
  std::int64_t number_ = 0;
};

}  // namespace spancover::io
