#include "io/text/text.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace spancover::io {
namespace {

using namespace std::string_view_literals;

struct Encoding {
  std::size_t width = 1;
  bool is_big_endian = false;
  std::size_t mark_size = 0;
};

Encoding detect_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xEF\xBB\xBF")) return {1, false, 3};
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return {4, false, 4};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return {4, true, 4};
  if (bytes.starts_with("\xFF\xFE")) return {2, false, 2};
  if (bytes.starts_with("\xFE\xFF")) return {2, true, 2};
  // Without a mark, UTF-16 shows as a zero in nearly every other byte, and in none of the rest.
  const std::size_t pairs = std::min<std::size_t>(bytes.size() / 2, 256);
  std::size_t even = 0;
  std::size_t odd = 0;
  for (std::size_t i = 0; i < pairs; ++i) {
    even += bytes[2 * i] == '\0' ? 1 : 0;
    odd += bytes[2 * i + 1] == '\0' ? 1 : 0;
  }
  if (2 * std::max(even, odd) > pairs && 16 * std::min(even, odd) < pairs)
    return {2, even > odd, 0};
  return {};
}

void append_utf8(std::string& text, std::uint32_t code) {
  if (code < 0x80) return text.push_back(static_cast<char>(code));
  if (code > 0xFFFF || (code >= 0xD800 && code < 0xE000)) code = 0xFFFD;
  if (code >= 0x800) text.push_back(static_cast<char>(0xE0U | code >> 12U));
  text.push_back(static_cast<char>((code >= 0x800 ? 0x80U : 0xC0U) | (code >> 6U & 0x3FU)));
  text.push_back(static_cast<char>(0x80U | (code & 0x3FU)));
}

std::optional<double> parse_plain(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (end != text.data() + text.size() || error == std::errc::invalid_argument) return std::nullopt;
  if (error == std::errc{}) return value;
  // Out of range. A huge number stays finite, to be refused and not taken for a missing row.
  const std::size_t exponent = text.find_first_of("eE");
  const bool is_tiny = exponent != std::string_view::npos && text[exponent + 1] == '-';
  return (text[0] == '-' ? -1 : 1) * (is_tiny ? 0 : std::numeric_limits<double>::max());
}

}  // namespace

std::string decode_text(std::string bytes) {
  const Encoding encoding = detect_encoding(bytes);
  bytes.erase(0, encoding.mark_size);
  if (encoding.width == 1) return bytes;
  if (bytes.size() % encoding.width != 0) {
    throw InputError{
        fmt::format("byte {}: the file is cut short inside a character", bytes.size())};
  }
  std::string text;
  text.reserve(bytes.size() / encoding.width);
  for (std::size_t at = 0; at < bytes.size(); at += encoding.width) {
    std::uint32_t code = 0;
    for (std::size_t i = 0; i < encoding.width; ++i) {
      const std::size_t place = encoding.is_big_endian ? i : encoding.width - 1 - i;
      code = code << 8U | static_cast<unsigned char>(bytes[at + place]);
    }
    append_utf8(text, code);
  }
  return text;
}

std::string lower(std::string_view text) {
  std::string result{text};
  for (char& c : result) c = lower_letter(c);
  return result;
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  while (!text.empty() && (is_blank(text.front()) || text.starts_with(no_break_space))) {
    text.remove_prefix(is_blank(text.front()) ? 1 : 2);
  }
  while (!text.empty() && (is_blank(text.back()) || text.ends_with(no_break_space))) {
    text.remove_suffix(is_blank(text.back()) ? 1 : 2);
  }
  return text;
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 40;
  std::string shown;
  for (const char c : text.substr(0, longest)) {
    const bool is_plain = c >= ' ' && c <= '~';
    shown += is_plain ? std::string{c} : fmt::format("\\x{:02x}", static_cast<unsigned char>(c));
  }
  return fmt::format("'{}{}'", shown, text.size() > longest ? "..." : "");
}

bool is_plain_integer(std::string_view text) {
  if (text.starts_with('-')) text.remove_prefix(1);
  return !text.empty() && std::ranges::all_of(text, is_digit);
}

std::optional<double> parse_number(std::string_view text) {
  if (const auto value = parse_plain(text)) return value;
  constexpr std::string_view minus = "\xE2\x88\x92";
  constexpr std::size_t longest = 100;
  if (text.size() > longest || text.starts_with("+-")) return std::nullopt;
  std::string copy{text.substr(text.starts_with('+') ? 1 : 0)};
  if (copy.starts_with(minus)) copy.replace(0, minus.size(), "-");
  for (const std::string_view mark : {"1.#QNAN", "1.#SNAN", "1.#IND", "1.#INF"}) {
    if (std::string_view{copy}.substr(copy.starts_with('-') ? 1 : 0).starts_with(mark)) return NAN;
  }
  if (copy.find('.') != std::string::npos) {
    std::ranges::replace_if(copy, [](char c) { return c == 'd' || c == 'D'; }, 'e');
  }
  return parse_plain(copy);
}

std::optional<std::int64_t> parse_integer(std::string_view text) {
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (end == text.data() + text.size() && error == std::errc{}) return value;
  const auto real = parse_number(text);
  if (!real || !is_exact_integer(*real)) return std::nullopt;
  return static_cast<std::int64_t>(*real);
}

bool Lines::next() {
  // DOS programs end a file with Ctrl-Z.
  if (rest_.empty() || rest_ == "\x1A") return false;
  take_line(std::ranges::find_if(rest_, is_line_end) - rest_.begin());
  return true;
}

bool Lines::next_plain(char delimiter, char decimal_mark, Fields& fields) {
  const std::string_view ended{rest_.data(), rest_.size() - std::min(unended_, rest_.size())};
  const std::size_t length = split_plain_line(ended, delimiter, decimal_mark, fields);
  if (length > 0) take_line(length);
  return length > 0;
}

void Lines::take_line(std::size_t length) {
  line_ = rest_.substr(0, length);
  rest_.remove_prefix(length);
  const bool is_crlf = rest_.size() > 1 && rest_[0] == '\r' && rest_[1] == '\n';
  rest_.remove_prefix(is_crlf ? 2 : std::min<std::size_t>(1, rest_.size()));
  ++number_;
}

std::size_t Lines::expected_lines() const {
  const std::string_view sample = rest_.substr(0, 1 << 16);
  const std::size_t ends =
      std::max(std::ranges::count(sample, '\n'), std::ranges::count(sample, '\r'));
  return ends * rest_.size() / (sample.size() + 1);
}

std::size_t Lines::expected_items(std::size_t per_line) const {
  const std::size_t lines = expected_lines();
  constexpr std::size_t bytes_per_item = 4;  // Shorter numbers only cost a second allocation.
  return std::min((lines + lines / 8) * per_line, rest_.size() / bytes_per_item);
}

bool Lines::extend() {
  const char* start = line_.data();
  if (!next()) return false;
  line_ = {start, line_.data() + line_.size()};
  return true;
}

bool Lines::next_words(char comment) {
  constexpr std::size_t most_words = std::size_t{1} << 25U;
  if (next_plain(blanks, '.', fields_)) return true;
  Words& words = fields_.words;
  while (words.empty() && next()) {
    for (std::size_t at = 0; at < line_.size() && line_[at] != comment;) {
      const std::size_t start = at;
      // The mark of a comment is part of 1.#QNAN.
      while (at < line_.size() && !is_blank(line_[at]) &&
             (line_[at] != comment || line_.substr(start, at - start).ends_with("1.")))
        ++at;
      at > start ? words.push_back(line_.substr(start, at - start)) : static_cast<void>(++at);
      if (words.size() > most_words) fail("it has more than 2^25 words");
    }
  }
  return !words.empty();
}

bool Lines::continue_words() {
  Words first = words();
  if (first.back().ends_with('\\')) first.back().remove_suffix(1);
  if (first.back().empty()) first.pop_back();
  if (!next_words()) return false;
  fields_.words.insert(fields_.words.begin(), first.begin(), first.end());
  fields_.values.clear();
  return true;
}

const Words& Lines::require_words(std::string_view expected, char comment) {
  if (!next_words(comment)) fail(fmt::format("the file is cut short: it ends before {}", expected));
  return words();
}

std::string_view Lines::word(std::size_t i) const {
  if (i >= words().size()) {
    fail(fmt::format("expected at least {} words, but there are {}", i + 1, words().size()));
  }
  return words()[i];
}

double Lines::real(std::size_t i) const {
  if (!std::isnan(fields_.value(i))) return fields_.value(i);
  const auto value = parse_number(word(i));
  if (!value)
    fail(quote(word(i)) + " is not a number" +
         (word(i).find(',') != std::string_view::npos ? "; see `decimal`" : ""));
  return *value;
}

std::int64_t Lines::integer(std::size_t i) const {
  if (is_exact_integer(fields_.value(i))) return static_cast<std::int64_t>(fields_.value(i));
  const auto value = parse_integer(word(i));
  if (!value) fail(quote(word(i)) + " is not a whole number that fits 64 bits");
  return *value;
}

std::int64_t Lines::count(std::size_t i) const {
  const std::int64_t value = integer(i);
  if (value < 0 || value > std::int64_t{1} << 40U) fail(fmt::format("{} cannot be a count", value));
  return value;
}

void Lines::refuse_coordinate(double value) const {
  fail(
      fmt::format("the square of {} could overflow; scale it below {}", value, largest_coordinate));
}

double Lines::checked_weight(double value) const {
  if (value < 0) fail(fmt::format("the weight {} is negative", value));
  if (!(value <= largest_weight)) {
    fail(fmt::format("the weight {} is not a finite number up to {}", value, largest_weight));
  }
  return value;
}

void Lines::fail(std::string_view cause) const {
  throw InputError{fmt::format("line {}: {}", std::max<std::int64_t>(number_, 1), cause)};
}

}  // namespace spancover::io
