// How a TextTable finds its header and its first row of data.
#include <algorithm>
#include <map>

#include "core/task.hpp"
#include "io/dataset/dataset.hpp"
#include "io/tables/count_line.hpp"
#include "io/tables/header.hpp"

namespace spancover::io {
namespace {

bool has_telling_name(const Words& fields) { return std::ranges::any_of(fields, is_telling_name); }

/// The first row from this place on, with its quotes.
std::string_view line_after(Lines lines) {
  while (lines.next() && trim(lines.line()).empty()) {
  }
  return trim(lines.line());
}

}  // namespace

TextTable::TextTable(std::string_view text, const ReadOptions& options, RowKind kind)
    : lines_{text},
      kind_{std::move(kind)},
      delimiter_{kind_.delimiter != 0 ? kind_.delimiter
                                      : detect_delimiter(text, kind_.may_be_words)},
      is_from_python_{kind_.may_be_words &&
                      text.substr(0, 1 << 16).find_first_of("{(") != std::string_view::npos},
      options_{&options} {
  if (const std::size_t zero = text.substr(0, 4096).find('\0'); zero != std::string_view::npos) {
    throw InputError{
        fmt::format("byte {}: this is not text, nor any known format; see `format`", zero)};
  }
  const std::vector<Row> rows = sample_rows();
  const auto has_number = [](const Row& row) {
    return !row.is_comment && std::ranges::any_of(row.fields, looks_numeric);
  };
  const auto filled = std::ranges::count(rows, false, &Row::is_comment);
  has_words_ =
      (kind_.may_be_words && 2 * std::ranges::count(rows, true, &Row::is_wordy) > filled) ||
      (kind_.is_vertex && std::ranges::none_of(rows, has_number));
  if (has_words_) {
    read_preamble_of_words(rows);
    return;
  }
  if (std::ranges::none_of(rows, has_number))
    lines_.fail("the file ends without a row of numbers; if it is no table, see `format`");
  learn_columns(rows);
  if (numeric_.empty())
    lines_.fail("no column up to here holds numbers; if this is no table, see `format`");
  read_preamble(rows);
  kind_.is_ragged |= delimiter_ == blanks && !options.columns.empty() && stated_counts_.empty();
}

std::vector<TextTable::Row> TextTable::sample_rows() {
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
    const auto is_word = [](std::string_view field) {
      return !field.empty() && !looks_numeric(field);
    };
    row.is_wordy = !row.is_comment && (is_word(field(0)) || is_word(field(1)) ||
                                       (!dictionary_.empty() && row.fields.size() == 2));
    rows.push_back(row);
    fields += row.is_comment ? 0 : fields_.words.size();
    with_numbers +=
        !row.is_comment && (kind_.may_be_words || std::ranges::any_of(fields_.words, looks_numeric))
            ? 1
            : 0;
  }
  return rows;
}

void TextTable::learn_columns(std::span<const Row> rows) {
  std::map<int, std::vector<const Words*>> by_width;
  for (const Row& row : rows) {
    if (row.is_comment || (!has_words_ && std::ranges::none_of(row.fields, looks_numeric)))
      continue;
    by_width[filled_width(row.fields)].push_back(&row.fields);
  }
  numeric_.clear();
  width_ = least_width_ = 1;
  if (by_width.empty()) return;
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
}

int TextTable::numbers_in(const Words& fields) const {
  return static_cast<int>(std::ranges::count_if(numeric_, [&](int column) {
    return column < count_of(fields) && looks_numeric(fields[column]);
  }));
}

bool TextTable::fits(const Words& fields) const {
  return count_of(fields) >= least_width_ && filled_width(fields) <= width_;
}

bool TextTable::is_all_missing(const Words& fields, bool may_be_empty) const {
  return fits(fields) && std::ranges::all_of(numeric_, [&](int column) {
           return column < count_of(fields) && is_missing(fields[column]) &&
                  (may_be_empty || !fields[column].empty());
         });
}

bool TextTable::is_header(const Row& row) const {
  const Words& fields = row.fields;
  if (numbers_in(fields) > 0)
    return !row.is_comment && fits(fields) && fields[0].empty() && are_default_names(fields);
  if (is_all_missing(fields, false) || (!row.is_comment && has_vertex(fields))) return false;
  if (fits(fields)) return !row.is_comment || has_telling_name(fields);
  if (names_axes(fields, row.is_comment)) return true;
  if (row.is_comment) return false;
  const bool is_from_r =
      count_of(fields) == width_ - 1 && width_ > 2 && line_after(row.before).starts_with('"');
  return is_from_r ||
         (delimiter_ != blanks && count_of(fields) > width_ && has_telling_name(fields));
}

// R gives no name to the column of row names, which it puts in quotes.
bool TextTable::has_row_names(const Row& header, const std::vector<Row>& rows) const {
  if (count_of(header.fields) != width_ - 1 || &header == &rows.back()) return false;
  const Row& first = *(&header + 1);
  const bool has_fraction = first.fields.size() > 1 && !is_plain_integer(first.fields[1]);
  return (!has_words_ && numeric_[0] > 0) || line_after(first.before).starts_with('"') ||
         (!header.is_comment && has_fraction && !first.fields.empty() &&
          is_plain_integer(first.fields[0]));
}

void TextTable::take_header(const Row& header, const std::vector<Row>& rows) {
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
  least_width_ = std::min(least_width_, numeric_.empty() ? 2 : numeric_.back() + 1);
}

// A line above the data is a header, a title or a count. One that has the data's width and any
// number in its place is data, so that a slip in the first row is an error and not a title.
void TextTable::read_preamble(const std::vector<Row>& rows) {
  const auto is_data = [&](const Row& row) {
    return !row.is_comment && !is_header(row) && fits(row.fields) &&
           (numbers_in(row.fields) > 0 || is_all_missing(row.fields, false) ||
            has_vertex(row.fields));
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
  // A lone word above vertices could be a mistyped one.
  if (header != nullptr && kind_.is_vertex && width_ == 1 && vertex_name_rank(names_[0]) == 0 &&
      (kind_.may_be_words || std::ranges::any_of(names_[0], is_digit)))
    warn(options_->warn,
         fmt::format("{} is no vertex, and is taken for a header", quote(names_[0])));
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

// Among rows of words, only its names can show a header, or words above a column of numbers.
bool TextTable::names_columns(const Row& row) const {
  const Names names(row.fields.begin(), row.fields.end());
  const auto is_name = [](const std::string& text) {
    return !is_missing(text) && !looks_numeric(text);
  };
  if (row.is_comment || options_->header == false ||
      filled_width(row.fields) < std::min(2, least_width_))
    return false;
  if (!named_ends(names).empty()) return true;
  if (has_vertex(row.fields) || !std::ranges::any_of(names, is_name)) return false;
  if (kind_.is_vertex && (!kind_.may_be_words || names_axes(row.fields, false) ||
                          std::ranges::any_of(names, vertex_name_rank)))
    return true;
  return fits(row.fields) &&
         (options_->header == true || !std::ranges::all_of(options_->columns, is_plain_integer) ||
          (!numeric_.empty() && numeric_.back() > 1 && numbers_in(row.fields) == 0 &&
           is_name(names[numeric_.back()])));
}

void TextTable::read_preamble_of_words(const std::vector<Row>& rows) {
  learn_columns(rows);
  const Lines end = lines_;
  const auto is_title = [&](const Row& row) {
    return row.is_comment || !fits(row.fields) ||
           filled_width(row.fields) < std::min(2, least_width_);
  };
  auto first = std::ranges::find_if(
      rows, [&](const Row& row) { return names_columns(row) || !is_title(row); });
  const bool is_named = first != rows.end() && names_columns(*first);
  // A header of two rows has its names in the lower one.
  if (is_named && first + 1 != rows.end() && first[1].fields.size() > 2 &&
      numbers_in(first[1].fields) == 0 && !numeric_.empty() && names_columns(first[1]) &&
      !are_units(first[1].fields))
    ++first;
  auto data = is_named ? first + 1 : rows.begin();
  if (is_named && data != rows.end() && data->fields.size() > 2 && are_units(data->fields)) ++data;
  learn_columns({data, rows.end()});
  names_ = numbered_names(width_);
  if (is_named) take_header(*first, rows);
  lines_ = data != rows.end() ? data->before : end;
}

void TextTable::skip_row(bool is_header, std::string_view what) {
  next();
  rows_read_ = 0;
  if (is_header) names_.assign(fields().begin(), fields().end());
  has_header_ = is_header;
  if (options_->header) return;
  warn(options_->warn,
       fmt::format("line {}: the first row is taken for {}, and not for data; see `header`",
                   lines_.number(), what));
}

TextTable open_table(std::string_view text, const ReadOptions& options, RowKind kind) {
  TextTable table{text, options, std::move(kind)};
  if (table.has_header() || options.header == false) return table;
  if (options.header || is_default_header(table)) {
    table.skip_row(true, "a header");
  } else if (is_count_line(table)) {
    table.skip_row(false, "a count of the others");
  }
  return table;
}

}  // namespace spancover::io
