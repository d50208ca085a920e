#include "io/tables/table.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "core/numbers.hpp"
#include "core/task.hpp"
#include "io/tables/header.hpp"

namespace spancover::io {
namespace {

bool is_total(std::string_view label) {
  const std::string name = plain_name(label);
  return name == "total" || name == "totals" || name == "grandtotal";
}

}  // namespace

bool TextTable::read_row(bool& is_comment) {
  is_comment = false;
  dictionary_ = {};
  if (!is_from_python_ && lines_.next_plain(delimiter_, decimal_mark_, fields_)) return true;
  while (lines_.next()) {
    Words& words = fields_.words;
    if (const auto comment = comment_text(lines_.line())) {
      split_fields(lines_.line(), delimiter_, words);
      is_comment = words.empty() || !has_vertex({words[0]});
      if (is_comment) split_fields(*comment, delimiter_, words);
      return true;
    }
    const std::int64_t first = lines_.number();
    std::string_view line = lines_.line();
    if (is_from_python_) dictionary_ = take_dictionary(line);
    for (; !split_fields(line, delimiter_, words); line = lines_.line()) {
      if (lines_.number() - first == most_quoted_lines || !lines_.extend()) {
        throw InputError{fmt::format("line {}: a quote is never closed", first)};
      }
    }
    if (is_from_python_ && delimiter_ == blanks) join_tuples(words);
    if (!dictionary_.empty() && !words.empty() && words.back().empty()) words.pop_back();
    if (filled_width(words) > 0) return true;
  }
  return false;
}

bool TextTable::has_vertex(const Words& fields) const {
  return kind_.is_vertex && std::ranges::any_of(fields, kind_.is_vertex);
}

bool TextTable::counts_up(int column, bool from_any_start) const {
  TextTable copy = *this;
  std::int64_t first = 0;
  while (copy.next()) {
    if (!is_plain_integer(copy.field(column))) return false;
    const std::int64_t value = parse_integer(copy.field(column)).value_or(-1);
    if (copy.rows_read_ == 1) first = value;
    if (first < 0 || (first > 1 && !from_any_start) || value - copy.rows_read_ + 1 != first)
      return false;
  }
  return copy.rows_read_ > 1;
}

void TextTable::use(const std::vector<int>& columns, bool may_guess) {
  if (options_->decimal != DecimalMark::automatic) {
    decimal_mark_ = options_->decimal == DecimalMark::comma ? ',' : '.';
    return;
  }
  const bool has_commas =
      lines_.rest().find(delimiter_ == ',' ? '"' : ',') != std::string_view::npos;
  if (!has_commas && delimiter_ != ';') return;
  // The first number that reads only one way settles the mark.
  std::string comma_doubt;
  std::string point_doubt;
  for (TextTable copy = *this; copy.next();) {
    for (const int column : columns) {
      const std::string_view text = copy.field(column);
      if (const auto mark = decimal_mark_of(text)) {
        decimal_mark_ = *mark;
        return;
      }
      const std::size_t place = text.find_first_of(",.");
      if (place == std::string_view::npos || !looks_numeric(text)) continue;
      std::string& doubt = text[place] == ',' ? comma_doubt : point_doubt;
      if (doubt.empty()) doubt = fmt::format("line {}: {}", copy.lines_.number(), quote(text));
    }
  }
  if (!comma_doubt.empty() && may_guess) {
    decimal_mark_ = ',';
    return warn(options_->warn, comma_doubt + " is read with a decimal comma; see `decimal`");
  }
  if (!comma_doubt.empty()) {
    throw InputError{comma_doubt +
                     " could have a decimal comma or a comma between thousands; say which with "
                     "`decimal=comma` or `decimal=point`"};
  }
  // Semicolons come from places where 1.234 can mean a thousand and more.
  if (point_doubt.empty() || delimiter_ != ';') return;
  warn(options_->warn,
       point_doubt +
           " is read with a decimal point; if its point marks thousands, use `decimal=comma`");
}

bool TextTable::starts_with_name() const {
  return has_vertex({field(0)}) ||
         (kind_.may_be_words && (numeric_.empty() || numeric_[0] > 0 || has_words_));
}

Names TextTable::texts(int column) const {
  Names fields;
  for (TextTable row = *this; row.next();) fields.push_back(unquoted(row.field(column)));
  return fields;
}

bool TextTable::next() {
  for (bool is_comment = false; read_row(is_comment);) {
    if (is_comment) {
      const bool has_label = delimiter_ != blanks && !has_words_ && numeric_[0] > 0;
      if (!has_label || !fits(fields_.words) || numbers_in(fields_.words) < count_of(numeric_))
        continue;
      lines_.fail("this could be a comment or a row; remove it, or put its first field in quotes");
    }
    if (starts_next_scan()) continue;
    if (!fits(fields_.words) && !kind_.is_ragged) {
      lines_.fail(fmt::format(
          "the row has {} fields, where the others have {}{}", filled_width(fields_.words), width_,
          delimiter_ == blanks
              ? "; `columns` reads some columns of such rows, but adjacency lists are not read"
              : ""));
    }
    if (std::isnan(fields_.value(0)) && is_total(fields_.words[0]) && !starts_with_name()) {
      lines_.fail("this looks like a row of totals; remove it, or give it another name");
    }
    ++rows_read_;
    return true;
  }
  check_count();
  return false;
}

// A PTS file holds its scans one after the other, each under its own count.
bool TextTable::starts_next_scan() {
  if (stated_counts_.size() != 1 || fields().size() != 1 || !is_plain_integer(field(0)))
    return false;
  check_count();
  stated_counts_ = {parse_integer(field(0)).value_or(-1)};
  rows_before_count_ = rows_read_;
  return true;
}

void TextTable::check_count() const {
  const std::int64_t rows = rows_read_ - rows_before_count_;
  if (stated_counts_.empty() || std::ranges::count(stated_counts_, rows) > 0) return;
  lines_.fail(
      fmt::format("there are {} rows, but the line above them says {}; the file is cut short, or "
                  "that line is a short row",
                  rows, fmt::join(stated_counts_, " ")));
}

double TextTable::number(int column) const {
  if (!std::isnan(fields_.value(column))) return fields_.value(column);
  const auto value = parse_marked(field(column), decimal_mark_);
  if (!value)
    refuse_field(column, decimal_mark_ == '.' ? "a number" : "a number with a decimal comma");
  return *value;
}

double TextTable::coordinate(int column) const {
  // Between blanks, a field that is not there has not been left empty.
  const bool is_unknown = std::isnan(fields_.value(column)) && is_missing(field(column)) &&
                          (delimiter_ != blanks || column < count_of(fields()));
  return is_unknown ? NAN : lines_.checked_coordinate(number(column));
}

std::int64_t TextTable::integer(int column) const {
  if (decimal_mark_ == '.' && is_exact_integer(fields_.value(column))) {
    return static_cast<std::int64_t>(fields_.value(column));
  }
  const auto value = parse_integer(field(column));
  if (!value) refuse_field(column, "a whole number that fits 64 bits");
  return *value;
}

void TextTable::refuse_field(int column, std::string_view wanted) const {
  const std::string cause = field(column).empty() ? "is empty" : "has " + quote(field(column));
  lines_.fail(fmt::format(
      "column {} {}, where there should be {}",
      quote(column < count_of(names_) ? names_[column] : std::to_string(column)), cause, wanted));
}

}  // namespace spancover::io
