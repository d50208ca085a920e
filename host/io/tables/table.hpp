#pragma once

#include "io/dataset/names.hpp"
#include "io/text/dialect.hpp"

namespace spancover::io {

/// A table of text as people save it: with any delimiter, comments, empty rows, a title or a count
/// above, and perhaps a header. Copying one saves its place.
class NumberTable {
 public:
  /// Works out the layout, and stands before the first row. The arguments must outlive it.
  NumberTable(std::string_view text, const ReadOptions& options);

  /// The header's names, or the columns' positions if there is none.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] bool has_header() const { return has_header_; }
  /// The columns in which at least half the first rows are numbers.
  [[nodiscard]] const std::vector<int>& numeric_columns() const { return numeric_; }

  /// Takes the next row for no data, and says so. With `is_header` it gives the names.
  void skip_row(bool is_header, std::string_view what);

  /// Whether the column counts up in plain digits, from 0 or 1 or from any start, through all the
  /// rows that are left.
  [[nodiscard]] bool counts_up(int column, bool from_any_start = false) const;

  /// Settles the decimal mark from all rows of these columns. Call it before reading numbers.
  void use(const std::vector<int>& columns);

  /// Moves to the next row, and returns false at the end.
  bool next();

  [[nodiscard]] std::string_view field(int column) const {
    return column < std::ssize(fields_.words) ? fields_.words[column] : std::string_view{};
  }
  [[nodiscard]] const Words& fields() const { return fields_.words; }
  [[nodiscard]] double number(int column) const;
  /// NaN if the field is empty or marked as missing.
  [[nodiscard]] double coordinate(int column) const;
  [[nodiscard]] std::int64_t integer(int column) const;
  [[nodiscard]] const Lines& lines() const { return lines_; }

 private:
  struct Row {
    Lines before;
    Words fields;
    bool is_comment;
  };

  bool read_row(bool& is_comment);
  std::vector<Row> sample_rows();
  void learn_columns(const std::vector<Row>& rows);
  [[nodiscard]] int numbers_in(const Words& fields) const;
  [[nodiscard]] bool fits(const Words& fields) const;
  [[nodiscard]] bool is_header(const Row& row) const;
  [[nodiscard]] bool is_all_missing(const Words& fields, bool may_be_empty) const;
  [[nodiscard]] bool has_row_names(const Row& header, const std::vector<Row>& rows) const;
  void take_header(const Row& header, const std::vector<Row>& rows);
  bool starts_next_scan();
  void read_preamble(const std::vector<Row>& rows);
  void check_count() const;
  [[noreturn]] void refuse_field(int column, std::string_view wanted) const;

  Lines lines_;
  char delimiter_;
  const ReadOptions* options_;
  char decimal_mark_ = '.';
  Fields fields_;
  int width_ = 0;  ///< The most fields that a row may have, not counting empty ones at its end.
  int least_width_ = 0;
  std::vector<int> numeric_;
  std::vector<std::string> names_;
  bool has_header_ = false;
  std::vector<std::int64_t> stated_counts_;  ///< Numbers above the data; one should count its rows.
  std::int64_t rows_read_ = 0;
  std::int64_t rows_before_count_ = 0;  ///< Those of earlier scans, each under its own count.
  bool is_ragged_ = false;              ///< Rows may differ beyond the columns that were asked for.
};

/// A NumberTable that has also passed over a first row which only looks like data.
NumberTable open_table(std::string_view text, const ReadOptions& options);

}  // namespace spancover::io
