#pragma once

#include "io/dataset/names.hpp"
#include "io/text/dialect.hpp"

namespace spancover::io {

/// What a use knows of its rows before it reads them.
struct RowKind {
  bool may_be_words = false;  ///< A row can start with words, and need have no number.
  /// Set if the rows name known vertices. Such a field is data, whatever it looks like.
  std::function<bool(std::string_view)> is_vertex{};
  bool is_ragged = false;  ///< Rows may differ beyond the columns that are used.
  char delimiter = 0;      ///< 0 detects it.
};

/// The one reader of rows: a table of text as people save it: with any delimiter, comments, empty
/// rows, a title or a count above, and perhaps a header. Copying one saves its place.
class TextTable {
 public:
  /// Works out the layout, and stands before the first row. The arguments must outlive it.
  TextTable(std::string_view text, const ReadOptions& options, RowKind kind = {});

  /// The header's names, or the columns' positions if there is none.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] bool has_header() const { return has_header_; }
  /// Whether most rows start with a word, or end in a dictionary.
  [[nodiscard]] bool has_words() const { return has_words_; }
  /// The columns in which at least half the first rows are numbers.
  [[nodiscard]] const std::vector<int>& numeric_columns() const { return numeric_; }

  /// Takes the next row for no data, and says so. With `is_header` it gives the names.
  void skip_row(bool is_header, std::string_view what);

  /// Whether the column counts up in plain digits, from 0 or 1 or from any start, through all the
  /// rows that are left.
  [[nodiscard]] bool counts_up(int column, bool from_any_start = false) const;

  /// Settles the decimal mark from all rows of these columns. Call it before reading numbers. A
  /// comma that could mean two things is refused, unless it `may_guess`.
  void use(const std::vector<int>& columns, bool may_guess = false);

  /// Of all the rows that are left.
  [[nodiscard]] Names texts(int column) const;

  /// Moves to the next row, and returns false at the end.
  bool next();

  [[nodiscard]] std::string_view field(int column) const {
    return column < std::ssize(fields_.words) ? fields_.words[column] : std::string_view{};
  }
  [[nodiscard]] const Words& fields() const { return fields_.words; }
  [[nodiscard]] std::string_view dictionary() const { return dictionary_; }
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
    bool is_wordy = false;
  };

  bool read_row(bool& is_comment);
  std::vector<Row> sample_rows();
  void learn_columns(std::span<const Row> rows);
  [[nodiscard]] bool has_vertex(const Words& fields) const;
  [[nodiscard]] bool names_columns(const Row& row) const;
  void read_preamble_of_words(const std::vector<Row>& rows);
  [[nodiscard]] int numbers_in(const Words& fields) const;
  [[nodiscard]] bool fits(const Words& fields) const;
  [[nodiscard]] bool is_header(const Row& row) const;
  [[nodiscard]] bool is_all_missing(const Words& fields, bool may_be_empty) const;
  [[nodiscard]] bool has_row_names(const Row& header, const std::vector<Row>& rows) const;
  void take_header(const Row& header, const std::vector<Row>& rows);
  [[nodiscard]] bool starts_with_name() const;
  bool starts_next_scan();
  void read_preamble(const std::vector<Row>& rows);
  void check_count() const;
  [[noreturn]] void refuse_field(int column, std::string_view wanted) const;

  Lines lines_;
  RowKind kind_;
  char delimiter_;
  bool is_from_python_;  ///< Lines may have dictionaries, and names may be tuples.
  std::string_view dictionary_;
  bool has_words_ = false;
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
};

/// A TextTable that has also passed over a first row which only looks like data.
TextTable open_table(std::string_view text, const ReadOptions& options, RowKind kind = {});

}  // namespace spancover::io
