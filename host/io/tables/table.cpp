#include "io/tables/table.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "core/numbers.hpp"
#include "core/task.hpp"
#include "io/dataset/dataset.hpp"
#include "io/tables/count_line.hpp"
#include "io/tables/header.hpp"

namespace spancover::io {
namespace {

/// The number of fields up to the last that is not empty.
int filled_width(const Words& fields) {
  int width = count_of(fields);
  while (width > 0 && fields[width - 1].empty()) --width;
  return width;
}

bool has_telling_name(const Words& fields) { return std::ranges::any_of(fields, is_telling_name); }

bool is_total(std::string_view label) {
  const std::string name = plain_name(label);
  return name == "total" || name == "totals" || name == "grandtotal";
}

/// The first row from this place on, with its quotes.
std::string_view line_after(Lines lines) {
  while (lines.next() && trim(lines.line()).empty()) {
  }
  return trim(lines.line());
}

}  // namespace

NumberTable::NumberTable(std::string_view text, const ReadOptions& options)
    : lines_{text}, delimiter_{detect_delimiter(text)}, options_{&options} {
  if (const std::size_t zero = text.substr(0, 4096).find('\0'); zero != std::string_view::npos) {
    throw InputError{
        fmt::format("byte {}: this is not text, nor any known format; see `format`", zero)};
  }
  const std::vector<Row> rows = sample_rows();
  learn_columns(rows);
  read_preamble(rows);
  is_ragged_ = delimiter_ == blanks && !options.columns.empty() && stated_counts_.empty();
}

bool NumberTable::read_row(bool& is_comment) {
  is_comment = false;
  if (lines_.next_plain(delimiter_, decimal_mark_, fields_)) return true;
  while (lines_.next()) {
    const auto comment = comment_text(lines_.line());
    is_comment = comment.has_value();
    if (is_comment) {
      split_fields(*comment, delimiter_, fields_.words);
      return true;
    }
    const std::int64_t first = lines_.number();
    while (!split_fields(lines_.line(), delimiter_, fields_.words)) {
      if (lines_.number() - first == most_quoted_lines || !lines_.extend()) {
        throw InputError{fmt::format("line {}: a quote is never closed", first)};
      }
    }
    if (filled_width(fields_.words) > 0) return true;
  }
  return false;
}

std::vector<NumberTable::Row> NumberTable::sample_rows() {
  constexpr int most_rows = 200;
  constexpr std::size_t most_sampled = 1 << 20;
  std::vector<Row> rows;
  int with_numbers = 0;
  std::size_t fields = 0;
  for (Row row{lines_, {}, false};
       with_numbers < most_rows && fields < most_sampled && read_row(row.is_comment);
       row.before = lines_) {
    // Of a run of comments, only the last can be the header.
    if (row.is_comment && !rows.empty() && rows.back().is_comment) {
      row.before = rows.back().before;
      rows.pop_back();
    }
    row.fields = fields_.words;
    rows.push_back(row);
    fields += row.is_comment ? 0 : fields_.words.size();
    with_numbers += !row.is_comment && std::ranges::any_of(fields_.words, looks_numeric) ? 1 : 0;
  }
  return rows;
}

void NumberTable::learn_columns(const std::vector<Row>& rows) {
  std::map<int, std::vector<const Words*>> by_width;
  for (const Row& row : rows) {
    if (row.is_comment || std::ranges::none_of(row.fields, looks_numeric)) continue;
    by_width[filled_width(row.fields)].push_back(&row.fields);
  }
  if (by_width.empty())
    lines_.fail("the file ends without a row of numbers; if it is no table, see `format`");
  // The commonest width, and of equally common ones the widest.
  const auto& [width, typical] = *std::ranges::max_element(
      by_width, {}, [](const auto& entry) { return std::pair{entry.second.size(), entry.first}; });
  width_ = least_width_ = width;
  for (const Words* fields : typical) width_ = std::max(width_, count_of(*fields));
  for (int column = 0; column < width; ++column) {
    const auto is_number = [column](const Words* fields) {
      return looks_numeric((*fields)[column]);
    };
    const auto is_known = [column](const Words* fields) { return !is_missing((*fields)[column]); };
    const auto numbers = std::ranges::count_if(typical, is_number);
    if (numbers > 0 && 2 * numbers >= std::ranges::count_if(typical, is_known))
      numeric_.push_back(column);
  }
  if (numeric_.empty())
    lines_.fail("no column up to here holds numbers; if this is no table, see `format`");
}

int NumberTable::numbers_in(const Words& fields) const {
  return static_cast<int>(std::ranges::count_if(numeric_, [&](int column) {
    return column < count_of(fields) && looks_numeric(fields[column]);
  }));
}

bool NumberTable::fits(const Words& fields) const {
  return count_of(fields) >= least_width_ && filled_width(fields) <= width_;
}

bool NumberTable::is_all_missing(const Words& fields, bool may_be_empty) const {
  return fits(fields) && std::ranges::all_of(numeric_, [&](int column) {
           return column < count_of(fields) && is_missing(fields[column]) &&
                  (may_be_empty || !fields[column].empty());
         });
}

bool NumberTable::is_header(const Row& row) const {
  const Words& fields = row.fields;
  if (numbers_in(fields) > 0)
    return !row.is_comment && fits(fields) && fields[0].empty() && are_default_names(fields);
  if (is_all_missing(fields, false)) return false;
  if (fits(fields)) return !row.is_comment || has_telling_name(fields);
  if (names_axes(fields, row.is_comment)) return true;
  if (row.is_comment) return false;
  const bool is_from_r =
      count_of(fields) == width_ - 1 && width_ > 2 && line_after(row.before).starts_with('"');
  return is_from_r ||
         (delimiter_ != blanks && count_of(fields) > width_ && has_telling_name(fields));
}

// R gives no name to the column of row names, which it puts in quotes.
bool NumberTable::has_row_names(const Row& header, const std::vector<Row>& rows) const {
  if (count_of(header.fields) != width_ - 1 || &header == &rows.back()) return false;
  const Row& first = *(&header + 1);
  const bool has_fraction = first.fields.size() > 1 && !is_plain_integer(first.fields[1]);
  return numeric_[0] > 0 || line_after(first.before).starts_with('"') ||
         (!header.is_comment && has_fraction && !first.fields.empty() &&
          is_plain_integer(first.fields[0]));
}

void NumberTable::take_header(const Row& header, const std::vector<Row>& rows) {
  has_header_ = true;
  names_.assign(header.fields.begin(), header.fields.end());
  if (has_row_names(header, rows)) {
    names_.insert(names_.begin(), "");
  } else if (delimiter_ == blanks && count_of(names_) > width_) {
    JoinedNames joined = join_names(header.fields, width_);
    names_ = std::move(joined.names);
    if (!joined.is_sure && options_->columns.empty()) {
      warn(options_->warn,
           "the header has more words than the rows have fields, so its names are matched to them "
           "from the left; see `columns`");
    }
  }
  for (int column = count_of(names_); column < least_width_; ++column)
    names_.push_back(std::to_string(column));
  width_ = count_of(names_);
  least_width_ = std::min(least_width_, numeric_.back() + 1);
}

// A line above the data is a header, a title or a count. One that has the data's width and any
// number in its place is data, so that a slip in the first row is an error and not a title.
void NumberTable::read_preamble(const std::vector<Row>& rows) {
  const auto is_data = [&](const Row& row) {
    return !row.is_comment && !is_header(row) && fits(row.fields) &&
           (numbers_in(row.fields) > 0 || is_all_missing(row.fields, false));
  };
  const auto is_whole = [&](const Row& row) {
    return is_data(row) && numbers_in(row.fields) == count_of(numeric_);
  };
  const auto first_whole = std::ranges::find_if(rows, is_whole);
  const Row* header = nullptr;
  for (const Row& row : std::span{rows.begin(), first_whole}) {
    if (header != nullptr && !header->is_comment && fits(header->fields) && are_units(row.fields))
      continue;
    if (is_header(row) &&
        (header == nullptr || !has_telling_name(header->fields) || has_telling_name(row.fields))) {
      header = &row;
    }
  }
  names_ = numbered_names(width_);
  if (header != nullptr) take_header(*header, rows);
  for (const Row& row : rows) {
    const int width = filled_width(row.fields);
    const auto filled = std::span{row.fields}.first(width);
    const bool is_numbers =
        !row.is_comment && !is_header(row) && std::ranges::all_of(filled, looks_numeric);
    const bool is_below = header == nullptr || &row > header;
    const bool is_unknown =
        header != nullptr && !row.is_comment && is_all_missing(row.fields, true);
    if (is_numbers && (!is_below || header == nullptr || !fits(row.fields)) && width <= 2 &&
        width < least_width_ && std::ranges::all_of(filled, is_plain_integer) &&
        stated_counts_.empty()) {
      for (const std::string_view field : filled)
        stated_counts_.push_back(parse_integer(field).value_or(-1));
    } else if (is_numbers || (is_below && (is_data(row) || is_unknown))) {
      lines_ = row.before;
      return;
    }
  }
  lines_.fail("the file ends without a whole row of numbers");
}

void NumberTable::skip_row(bool is_header, std::string_view what) {
  next();
  rows_read_ = 0;
  if (is_header) names_.assign(fields().begin(), fields().end());
  has_header_ = is_header;
  if (options_->header) return;
  warn(options_->warn,
       fmt::format("line {}: the first row is taken for {}, and not for data; see `header`",
                   lines_.number(), what));
}

NumberTable open_table(std::string_view text, const ReadOptions& options) {
  NumberTable table{text, options};
  if (table.has_header() || options.header == false) return table;
  if (options.header || is_default_header(table)) {
    table.skip_row(true, "a header");
  } else if (is_count_line(table)) {
    table.skip_row(false, "a count of the others");
  }
  return table;
}

bool NumberTable::counts_up(int column, bool from_any_start) const {
  NumberTable copy = *this;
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

void NumberTable::use(const std::vector<int>& columns) {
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
  for (NumberTable copy = *this; copy.next();) {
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

bool NumberTable::next() {
  for (bool is_comment = false; read_row(is_comment);) {
    if (is_comment) {
      const bool has_label = delimiter_ != blanks && numeric_[0] > 0;
      if (!has_label || !fits(fields_.words) || numbers_in(fields_.words) < count_of(numeric_))
        continue;
      lines_.fail("this could be a comment or a row; remove it, or put its first field in quotes");
    }
    if (starts_next_scan()) continue;
    if (!fits(fields_.words) && !is_ragged_) {
      lines_.fail(fmt::format(
          "the row has {} fields, where the others have {}{}", filled_width(fields_.words), width_,
          delimiter_ == blanks
              ? "; `columns` reads some columns of such rows, but adjacency lists are not read"
              : ""));
    }
    if (std::isnan(fields_.value(0)) && is_total(fields_.words[0])) {
      lines_.fail("this looks like a row of totals; remove it, or give it another name");
    }
    ++rows_read_;
    return true;
  }
  check_count();
  return false;
}

// A PTS file holds its scans one after the other, each under its own count.
bool NumberTable::starts_next_scan() {
  if (stated_counts_.size() != 1 || fields().size() != 1 || !is_plain_integer(field(0)))
    return false;
  check_count();
  stated_counts_ = {parse_integer(field(0)).value_or(-1)};
  rows_before_count_ = rows_read_;
  return true;
}

void NumberTable::check_count() const {
  const std::int64_t rows = rows_read_ - rows_before_count_;
  if (stated_counts_.empty() || std::ranges::count(stated_counts_, rows) > 0) return;
  lines_.fail(
      fmt::format("there are {} rows, but the line above them says {}; the file is cut short, or "
                  "that line is a short row",
                  rows, fmt::join(stated_counts_, " ")));
}

double NumberTable::number(int column) const {
  if (!std::isnan(fields_.value(column))) return fields_.value(column);
  const auto value = parse_marked(field(column), decimal_mark_);
  if (!value)
    refuse_field(column, decimal_mark_ == '.' ? "a number" : "a number with a decimal comma");
  return *value;
}

double NumberTable::coordinate(int column) const {
  // Between blanks, a field that is not there has not been left empty.
  const bool is_unknown = std::isnan(fields_.value(column)) && is_missing(field(column)) &&
                          (delimiter_ != blanks || column < count_of(fields()));
  return is_unknown ? NAN : lines_.checked_coordinate(number(column));
}

std::int64_t NumberTable::integer(int column) const {
  if (decimal_mark_ == '.' && is_exact_integer(fields_.value(column))) {
    return static_cast<std::int64_t>(fields_.value(column));
  }
  const auto value = parse_integer(field(column));
  if (!value) refuse_field(column, "a whole number that fits 64 bits");
  return *value;
}

void NumberTable::refuse_field(int column, std::string_view wanted) const {
  const std::string cause = field(column).empty() ? "is empty" : "has " + quote(field(column));
  lines_.fail(
      fmt::format("column {} {}, where there should be {}", quote(names_[column]), cause, wanted));
}

}  // namespace spancover::io
