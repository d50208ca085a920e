#include "io/text/plain_line.hpp"

#include <array>
#include <charconv>
#include <cstdint>

namespace spancover::io {
namespace {

/// Every loop here stops at a line end, so the text needs one, and no other bound.
class PlainScanner {
 public:
  PlainScanner(std::string_view text, char delimiter, char decimal_mark)
      : at_{text.data()},
        end_{text.data() + text.size()},
        delimiter_{delimiter},
        decimal_mark_{decimal_mark} {}

  [[nodiscard]] const char* place() const { return at_; }

  /// Quotes and the marks of comments come before the ampersand in ASCII.
  [[nodiscard]] bool is_in_field() const {
    return *at_ >= '&' && *at_ <= '~' && *at_ != delimiter_;
  }

  void skip_blanks() {
    while (*at_ == ' ' || (*at_ == '\t' && delimiter_ != '\t')) ++at_;
  }

  bool take_delimiter() { return delimiter_ == blanks || take(delimiter_); }

  double take_field() {
    const double value = take_number();
    if (!is_in_field()) return value;
    while (is_in_field()) ++at_;
    return NAN;
  }

 private:
  bool take(char wanted) {
    const bool is_there = *at_ == wanted;
    at_ += is_there ? 1 : 0;
    return is_there;
  }

  std::size_t take_digits(std::uint64_t& digits) {
    const char* start = at_;
    for (; is_digit(*at_); ++at_) digits = 10 * digits + (*at_ - '0');
    return at_ - start;
  }

  /// Up to 15 digits and their power of ten are exact doubles, so one division rounds correctly.
  double take_number() {
    static constexpr std::array powers{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6, 1e7,
                                       1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};
    const char* start = at_;
    const double sign = take('-') ? -1 : 1;
    std::uint64_t digits = 0;
    const std::size_t whole = take_digits(digits);
    const bool has_mark = take(decimal_mark_);
    const std::size_t decimals = take_digits(digits);
    if (whole == 0 || (has_mark && decimals == 0)) return NAN;
    if (whole + decimals <= powers.size() && *at_ != 'e' && *at_ != 'E') {
      return sign * static_cast<double>(digits) / powers[decimals];
    }
    double value = NAN;
    if (decimal_mark_ == '.') at_ = std::from_chars(start, end_, value).ptr;
    return value;
  }

  const char* at_;
  const char* end_;
  char delimiter_;
  char decimal_mark_;
};

}  // namespace

std::size_t split_plain_line(std::string_view text, char delimiter, char decimal_mark,
                             Fields& fields) {
  constexpr std::size_t most_plain_fields = 4096;
  fields.clear();
  const bool is_usual = delimiter == blanks || delimiter == '\t' || delimiter == ',' ||
                        delimiter == ';' || delimiter == '|';
  if (text.empty() || !is_line_end(text.back()) || !is_usual || delimiter == decimal_mark) return 0;
  PlainScanner scanner{text, delimiter, decimal_mark};
  scanner.skip_blanks();
  // A slash could start a comment.
  while (scanner.is_in_field() && *scanner.place() != '/' &&
         fields.values.size() < most_plain_fields) {
    const char* start = scanner.place();
    fields.values.push_back(scanner.take_field());
    fields.words.emplace_back(start, scanner.place() - start);
    scanner.skip_blanks();
    if (is_line_end(*scanner.place())) return scanner.place() - text.data();
    if (!scanner.take_delimiter()) break;
    scanner.skip_blanks();
  }
  fields.clear();
  return 0;
}

}  // namespace spancover::io
