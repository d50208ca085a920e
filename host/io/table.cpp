#include "io/table.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "core/numbers.hpp"
#include "core/task.hpp"
#include "io/formats.hpp"

namespace spancover::io {
namespace {

/// The number of fields up to the last that is not empty.
int filled_width(const Words& fields) {
  int width = count_of(fields);
  while (width > 0 && fields[width - 1].empty()) --width;
  return width;
}

std::string plain_name(std::string_view name) {
  std::string plain = lower(name.substr(0, name.find_first_of("([", 1)));
  std::erase_if(plain, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
  return plain;
}

/// Whether a row has a name that only a header would.
bool has_telling_name(const Words& fields) {
  return std::ranges::any_of(fields, [](std::string_view field) {
    const std::string name = " " + plain_name(field) + " ";
    return std::string_view{
               " x y lat latitude lon longitude easting northing u v source target src dst "
               "fromnodeid "}
               .find(name) != std::string_view::npos;
  });
}

bool is_total(std::string_view label) {
  const std::string name = plain_name(label);
  return name == "total" || name == "totals" || name == "grandtotal";
}

/// pandas writes its default names, 0, 1 and so on, after an empty one for the index.
bool is_default_header(const Words& fields) {
  for (int i = 1; i < count_of(fields); ++i) {
    if (fields[i] != std::to_string(i - 1)) return false;
  }
  return fields[0].empty();
}

}  // namespace

Table::Table(std::string_view text, const ReadOptions& options)
    : lines_{text}, delimiter_{detect_delimiter(text)}, options_{&options} {
  if (const std::size_t zero = text.substr(0, 4096).find('\0'); zero != std::string_view::npos) {
    throw InputError{
        fmt::format("byte {}: this is not text, nor any known format; see --format", zero)};
  }
  const std::vector<Row> rows = sample_rows();
  learn_columns(rows);
  read_preamble(rows);
}

bool Table::read_row(bool& is_comment) {
  constexpr int most_lines = 100;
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
      if (lines_.number() - first == most_lines || !lines_.extend()) {
        throw InputError{fmt::format("line {}: a quote is never closed", first)};
      }
    }
    if (filled_width(fields_.words) > 0) return true;
  }
  return false;
}

std::vector<Table::Row> Table::sample_rows() {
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

void Table::learn_columns(const std::vector<Row>& rows) {
  std::map<int, std::vector<const Words*>> by_width;
  for (const Row& row : rows) {
    if (row.is_comment || std::ranges::none_of(row.fields, looks_numeric)) continue;
    by_width[filled_width(row.fields)].push_back(&row.fields);
  }
  if (by_width.empty())
    lines_.fail("the file ends without a row of numbers; if it is no table, see --format");
  // The commonest width, and of equally common ones the widest.
  const auto& [width, typical] = *std::ranges::max_element(
      by_width, {}, [](const auto& entry) { return std::pair{entry.second.size(), entry.first}; });
  width_ = least_width_ = width;
  for (const Words* fields : typical) width_ = std::max(width_, count_of(*fields));
  for (int column = 0; column < width; ++column) {
    const auto is_number = [column](const Words* fields) {
      return looks_numeric((*fields)[column]);
    };
    if (2 * std::ranges::count_if(typical, is_number) >= std::ssize(typical))
      numeric_.push_back(column);
  }
  if (numeric_.empty())
    lines_.fail("no column up to here holds numbers; if this is no table, see --format");
}

int Table::numbers_in(const Words& fields) const {
  return static_cast<int>(std::ranges::count_if(numeric_, [&](int column) {
    return column < count_of(fields) && looks_numeric(fields[column]);
  }));
}

bool Table::fits(const Words& fields) const {
  return count_of(fields) >= least_width_ && filled_width(fields) <= width_;
}

bool Table::is_header(const Row& row) const {
  if (row.is_comment)
    return fits(row.fields) && numbers_in(row.fields) == 0 && has_telling_name(row.fields);
  if (numbers_in(row.fields) > 0) return fits(row.fields) && is_default_header(row.fields);
  return fits(row.fields) ||
         (delimiter_ != blanks && count_of(row.fields) > width_ && has_telling_name(row.fields));
}

// A line above the data is a header, a title or a count. One that has the data's width and any
// number in its place is data, so that a slip in the first row is an error and not a title.
void Table::read_preamble(const std::vector<Row>& rows) {
  const auto is_data = [&](const Row& row) {
    return !row.is_comment && !is_header(row) && fits(row.fields) && numbers_in(row.fields) > 0;
  };
  const auto is_whole = [&](const Row& row) {
    return is_data(row) && numbers_in(row.fields) == count_of(numeric_);
  };
  const auto first_whole = std::ranges::find_if(rows, is_whole);
  const Row* header = nullptr;
  for (const Row& row : std::span{rows.begin(), first_whole}) {
    if (is_header(row) &&
        (header == nullptr || !has_telling_name(header->fields) || has_telling_name(row.fields))) {
      header = &row;
    }
  }
  names_ = numbered_names(width_);
  if (header != nullptr) {
    has_header_ = true;
    names_.assign(header->fields.begin(), header->fields.end());
    width_ = count_of(names_);
    least_width_ = std::min(least_width_, numeric_.back() + 1);
  }
  for (const Row& row : rows) {
    const int width = filled_width(row.fields);
    const auto filled = std::span{row.fields}.first(width);
    const bool is_numbers =
        !row.is_comment && !is_header(row) && std::ranges::all_of(filled, looks_numeric);
    const bool is_above = header == nullptr || &row < header;
    if (is_numbers && is_above && width <= 2 && width < least_width_ &&
        std::ranges::all_of(filled, is_plain_integer) && stated_counts_.empty()) {
      for (const std::string_view field : filled)
        stated_counts_.push_back(parse_integer(field).value_or(-1));
    } else if (is_numbers || (is_data(row) && (header == nullptr || &row > header))) {
      lines_ = row.before;
      return;
    }
  }
  lines_.fail("the file ends without a whole row of numbers");
}

int Table::find(std::initializer_list<std::string_view> spellings) const {
  for (const std::string_view spelling : spellings) {
    const auto found = std::ranges::find(names_, spelling, plain_name);
    if (has_header_ && found != names_.end()) return static_cast<int>(found - names_.begin());
  }
  return -1;
}

bool Table::counts_up(int column) const {
  Table copy = *this;
  std::int64_t first = 0;
  while (copy.next()) {
    if (!is_plain_integer(copy.field(column))) return false;
    const std::int64_t value = parse_integer(copy.field(column)).value_or(-1);
    if (copy.rows_read_ == 1) first = value;
    if ((first != 0 && first != 1) || value != first + copy.rows_read_ - 1) return false;
  }
  return copy.rows_read_ > 1;
}

void Table::use(const std::vector<int>& columns) {
  if (options_->decimal != DecimalMark::automatic) {
    decimal_mark_ = options_->decimal == DecimalMark::comma ? ',' : '.';
    return;
  }
  const bool has_commas =
      lines_.rest().find(delimiter_ == ',' ? '"' : ',') != std::string_view::npos;
  std::string doubt;
  for (Table copy = *this; has_commas && copy.next();) {
    for (const int column : columns) {
      const std::string_view text = copy.field(column);
      if (const auto mark = decimal_mark_of(text)) {
        decimal_mark_ = *mark;
        return;
      }
      if (doubt.empty() && text.find(',') != std::string_view::npos && looks_numeric(text)) {
        doubt = fmt::format("line {}: {}", copy.lines_.number(), quote(text));
      }
    }
  }
  if (!doubt.empty()) {
    throw InputError{doubt +
                     " could have a decimal comma or a comma between thousands; say which with "
                     "--decimal comma or --decimal point"};
  }
  if (delimiter_ == ';') warn_of_grouping_points(columns);
}

// Semicolons come from places where 1.234 can mean a thousand and more.
void Table::warn_of_grouping_points(const std::vector<int>& columns) const {
  constexpr int most_rows = 10'000;
  std::string doubt;
  for (Table copy = *this; copy.rows_read_ < most_rows && copy.next();) {
    for (const int column : columns) {
      const std::string_view text = copy.field(column);
      if (text.find('.') == std::string_view::npos) continue;
      if (!parse_marked(text, ',')) return;
      if (doubt.empty()) doubt = fmt::format("line {}: {}", copy.lines_.number(), quote(text));
    }
  }
  if (doubt.empty()) return;
  warn(options_->warn,
       doubt + " is read with a decimal point; if its point marks thousands, use --decimal comma");
}

bool Table::next() {
  for (bool is_comment = false; read_row(is_comment);) {
    if (is_comment) {
      const bool has_label = delimiter_ != blanks && numeric_[0] > 0;
      if (!has_label || !fits(fields_.words) || numbers_in(fields_.words) < count_of(numeric_))
        continue;
      lines_.fail("this could be a comment or a row; remove it, or put its first field in quotes");
    }
    if (!fits(fields_.words)) {
      lines_.fail(fmt::format("the row has {} fields, where the others have {}",
                              filled_width(fields_.words), width_));
    }
    if (numeric_[0] > 0 && is_total(fields_.words[0])) {
      lines_.fail("this looks like a row of totals; remove it, or give it another name");
    }
    ++rows_read_;
    return true;
  }
  check_count();
  return false;
}

void Table::check_count() const {
  if (stated_counts_.empty() || std::ranges::count(stated_counts_, rows_read_) > 0) return;
  lines_.fail(
      fmt::format("there are {} rows, but the line above them says {}; the file is cut short, or "
                  "that line is a short row",
                  rows_read_, fmt::join(stated_counts_, " ")));
}

double Table::number(int column) const {
  if (!std::isnan(fields_.value(column))) return fields_.value(column);
  const auto value = parse_marked(field(column), decimal_mark_);
  if (!value)
    refuse_field(column, decimal_mark_ == '.' ? "a number" : "a number with a decimal comma");
  return *value;
}

std::int64_t Table::integer(int column) const {
  if (decimal_mark_ == '.' && is_exact_integer(fields_.value(column))) {
    return static_cast<std::int64_t>(fields_.value(column));
  }
  const auto value = parse_integer(field(column));
  if (!value) refuse_field(column, "a whole number that fits 64 bits");
  return *value;
}

void Table::refuse_field(int column, std::string_view wanted) const {
  const std::string cause = field(column).empty() ? "is empty" : "has " + quote(field(column));
  lines_.fail(
      fmt::format("column {} {}, where there should be {}", quote(names_[column]), cause, wanted));
}

}  // namespace spancover::io
