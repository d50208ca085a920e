#include "io/text/dialect.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace spancover::io {
namespace {

constexpr std::size_t most_fields = 65537;
constexpr auto none = std::string_view::npos;

/// The place of the quote that closes the one at `open`. Two in a row stand for one.
std::size_t closing_quote(std::string_view line, std::size_t open) {
  std::size_t at = line.find('"', open + 1);
  while (at != none && line.substr(at).starts_with("\"\"")) at = line.find('"', at + 2);
  return at;
}

/// Whether the marks in `whole` stand where thousands end, as in 12,345,678.
bool is_grouped(std::string_view whole, std::string_view mark) {
  if (whole.starts_with('-') || whole.starts_with('+')) whole.remove_prefix(1);
  const std::size_t first = whole.find(mark);
  if (first == 0 || first > 3 || whole[0] == '0' ||
      !std::ranges::all_of(whole.substr(0, first), is_digit)) {
    return false;
  }
  for (whole.remove_prefix(first); !whole.empty(); whole.remove_prefix(mark.size() + 3)) {
    if (!whole.starts_with(mark) || whole.size() < mark.size() + 3 ||
        !std::ranges::all_of(whole.substr(mark.size(), 3), is_digit)) {
      return false;
    }
  }
  return true;
}

int numeric_fields(std::string_view line, char delimiter) {
  Words fields;
  split_fields(line, delimiter, fields);
  return static_cast<int>(std::ranges::count_if(fields, looks_numeric));
}

/// The first delimiter that gives the line numbers. Commas come last, since they can be decimal
/// marks, and blanks win wherever they leave nothing but numbers.
std::optional<char> delimiter_of(std::string_view line) {
  Words words;
  split_fields(line, blanks, words);
  const bool all_numbers = std::ranges::all_of(words, looks_numeric);
  for (const char delimiter : {';', '|', '\t', ','}) {
    if (line.find(delimiter) == none || numeric_fields(line, delimiter) == 0) continue;
    if (!all_numbers || words.size() == 1 || numeric_fields(line, delimiter) == std::ssize(words)) {
      return delimiter == ',' && all_numbers && words.size() > 1 ? blanks : delimiter;
    }
  }
  return numeric_fields(line, blanks) > 0 ? std::optional{blanks} : std::nullopt;
}

/// Names may hold blanks, and numbers between those. So any other delimiter comes first.
char delimiter_of_words(std::string_view line) {
  take_dictionary(line);
  std::string bare;  // Without what stands in quotes or brackets.
  char closer = 0;
  for (const char c : line) {
    if (closer == 0) bare += c == '"' ? '(' : c;
    closer = closer != 0 ? (c == closer ? '\0' : closer) : c == '"' ? c : c == '(' ? ')' : '\0';
  }
  Words words;
  split_fields(bare, blanks, words);
  const char usual = delimiter_of(bare).value_or(blanks);
  if (usual != blanks || (words.size() > 1 && looks_numeric(words[0]) && looks_numeric(words[1])))
    return usual;
  for (const char delimiter : {'\t', ';', '|', ','}) {
    if (bare.find(delimiter) != none) return delimiter;
  }
  return blanks;
}

}  // namespace

std::string unquoted(std::string_view field) {
  std::string text{field};
  for (std::size_t at = 0; (at = text.find("\"\"", at)) != none; ++at) text.erase(at, 1);
  return text;
}

std::string_view take_dictionary(std::string_view& line) {
  const std::size_t brace = trim(line).ends_with('}') ? line.find('{') : none;
  return brace == none ? "" : trim(std::exchange(line, line.substr(0, brace)).substr(brace));
}

void join_tuples(Words& fields) {
  for (std::size_t i = fields.size(); i-- > 0;) {
    while (fields[i].starts_with('(') && !fields[i].ends_with(')') && i + 1 < fields.size()) {
      fields[i] = {fields[i].begin(), fields[i + 1].end()};
      fields.erase(fields.begin() + static_cast<std::ptrdiff_t>(i) + 1);
    }
  }
}

std::optional<std::string_view> comment_text(std::string_view line) {
  line = trim(line);
  if (line.empty() || (line[0] != '#' && line[0] != '%' && !line.starts_with("//")))
    return std::nullopt;
  // A spreadsheet's error in the first cell is a bad value, not a comment.
  for (const char* error : {"#DIV/0!", "#N/A", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"}) {
    if (line.starts_with(error)) return std::nullopt;
  }
  return line.substr(std::min(line.find_first_not_of("#%/"), line.size()));
}

bool split_fields(std::string_view line, char delimiter, Words& fields) {
  fields.clear();
  const bool by_blanks = delimiter == blanks;
  const auto ends_field = [&](char c) { return by_blanks ? is_blank(c) : c == delimiter; };
  for (std::size_t at = 0; at <= line.size() && fields.size() <= most_fields; ++at) {
    while (at < line.size() && is_blank(line[at]) && (by_blanks || line[at] != delimiter)) ++at;
    if (by_blanks && (at == line.size() || (line[at] == '#' && !fields.empty()))) break;
    const std::size_t start = at;
    const bool is_quoted = at < line.size() && line[at] == '"';
    if (is_quoted) at = closing_quote(line, at);
    if (at == none) return false;
    while (at < line.size() && !ends_field(line[at])) ++at;
    std::string_view field = trim(line.substr(start, at - start));
    if (is_quoted && field.ends_with('"')) field = trim(field.substr(1, field.size() - 2));
    fields.push_back(field);
  }
  return true;
}

char detect_delimiter(std::string_view text, bool may_be_words) {
  constexpr std::size_t sample = 200;
  constexpr std::size_t longest = 1 << 16;
  std::string votes;
  int between_numbers = 0;
  Lines lines{text};
  for (std::size_t tried = 0; tried < 5 * sample && votes.size() < sample && lines.next();) {
    const std::string_view line = trim(lines.line()).substr(0, longest);
    if (line.size() == 5 && line.starts_with("sep=")) return line[4];
    if (line.empty() || comment_text(line)) continue;
    ++tried;
    const std::optional<char> usual = delimiter_of(line);
    if (may_be_words || usual) votes += may_be_words ? delimiter_of_words(line) : *usual;
    between_numbers += usual == blanks && votes.back() == blanks ? 1 : 0;
  }
  // A tie goes to the later line, since a title or a count comes first.
  std::ranges::reverse(votes);
  const auto support = [&](char delimiter) { return std::ranges::count(votes, delimiter); };
  const char winner = votes.empty() ? blanks : std::ranges::max(votes, {}, support);
  return winner == '\t' && between_numbers > 1 ? blanks : winner;
}

std::optional<double> parse_marked(std::string_view text, char decimal_mark) {
  if (decimal_mark == '.' || text.find('.') == none) {
    if (const auto plain = parse_number(text)) return plain;
  }
  constexpr std::size_t longest = 100;
  if (text.empty() || text.size() > longest || text.ends_with(',')) return std::nullopt;
  const std::size_t point = std::min(text.find(decimal_mark), text.size());
  std::string whole{text.substr(0, point)};
  for (const std::string_view mark :
       {decimal_mark == '.' ? "," : ".", "'", "\xC2\xA0", "\xE2\x80\xAF"}) {
    if (whole.find(mark) == none) continue;
    if (!is_grouped(whole, mark)) return std::nullopt;
    std::erase_if(whole, [&](char c) { return mark.find(c) != none; });
  }
  return parse_number(point == text.size() ? whole
                                           : whole + '.' + std::string{text.substr(point + 1)});
}

bool is_missing(std::string_view text) {
  constexpr std::array marks{"",     "na",      "n/a", "#n/a", "<na>", "null",
                             "none", "missing", "?",   "-",    "--",   "\\n"};
  return text.size() <= 7 && std::ranges::count(marks, lower(text)) > 0;
}

std::optional<double> parse_either(std::string_view text) {
  const auto value = parse_marked(text, '.');
  return value ? value : parse_marked(text, ',');
}

std::optional<char> decimal_mark_of(std::string_view text) {
  const bool with_point = parse_marked(text, '.').has_value();
  if (with_point == parse_marked(text, ',').has_value()) return std::nullopt;
  return with_point ? '.' : ',';
}

}  // namespace spancover::io
