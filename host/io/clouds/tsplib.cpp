#include <algorithm>
#include <cmath>
#include <map>

#include "core/numbers.hpp"
#include "core/task.hpp"
#include "io/clouds/clouds.hpp"
#include "io/dataset/names.hpp"

namespace spancover::io {
namespace {

/// Whether the line is a keyword and not data. Words such as "nan" are data.
bool is_keyword(const Lines& lines) {
  const std::string word = lower(lines.word(0));
  return word == "eof" || word.find("_section") != std::string::npos ||
         lines.line().find(':') != std::string_view::npos;
}

/// 12.30 is twelve degrees and thirty minutes.
double to_degrees(double value) {
  return std::trunc(value) + (value - std::trunc(value)) * 100 / 60;
}

Dataset read_coordinates(Lines& lines, std::int64_t size, const std::string& type,
                         const ReadOptions& options) {
  std::vector<double> rows;
  std::vector<std::int64_t> ids;
  std::size_t width = 0;
  while (lines.next_words() && !is_keyword(lines)) {
    if (ids.empty()) width = std::clamp<std::size_t>(lines.words().size(), 3, 4);
    if (lines.words().size() != width) {
      lines.fail(fmt::format("expected an id and {} coordinates, but there are {} words", width - 1,
                             lines.words().size()));
    }
    ids.push_back(lines.integer(0));
    for (std::size_t word = 1; word < width; ++word) rows.push_back(lines.coordinate(word));
  }
  if (std::ssize(ids) != size || size == 0) {
    lines.fail(
        fmt::format("DIMENSION is {} but there are {} points; the file is cut short or its header "
                    "is wrong",
                    size, ids.size()));
  }
  std::vector<std::string> names{"x", "y", "z"};
  names.resize(width - 1);
  const VertexIds vertex_ids{std::move(ids)};
  const bool is_geo = type == "geo" || type == "geom";
  const Metric usual = type.starts_with("man_")   ? Metric::manhattan
                       : type.starts_with("max_") ? Metric::chebyshev
                                                  : Metric::euclidean;
  if (!options.metric && !is_geo && usual == Metric::euclidean &&
      !is_among(type, " euc_2d euc_3d ceil_2d att  ")) {
    warn(options.warn, "the EDGE_WEIGHT_TYPE " + quote(type) +
                           " is not known, so distances are Euclidean; see `metric`");
  }
  if (!is_geo || width != 3 ||
      options.metric.value_or(Metric::great_circle) != Metric::great_circle) {
    return select_points(std::move(rows), names, options, usual, vertex_ids);
  }
  const Points as_written{rows, 2};
  if (type == "geo") std::ranges::transform(rows, rows.begin(), to_degrees);
  Dataset dataset = select_points(std::move(rows), {"latitude", "longitude"}, options,
                                  Metric::great_circle, vertex_ids);
  dataset.as_written = as_written;
  return dataset;
}

Dataset read_table(Lines& lines, std::int64_t size, const std::string& layout,
                   const ReadOptions& options) {
  const bool is_full = layout == "full_matrix";
  if (!is_full && !layout.starts_with("upper_") && !layout.starts_with("lower_")) {
    lines.fail("unknown EDGE_WEIGHT_FORMAT " + quote(layout));
  }
  // One triangle by columns is the other by rows.
  const bool is_upper = layout.starts_with("upper_") != layout.ends_with("_col");
  const int diagonal = layout.find("diag") != std::string::npos ? 1 : 0;
  std::vector<double> entries;
  while (lines.next_words() && !is_keyword(lines)) {
    for (std::size_t word = 0; word < lines.words().size(); ++word)
      entries.push_back(lines.weight(word));
  }
  if (size < 1 || size > 65536 ||
      std::ssize(entries) != (is_full ? size * size : size * (size - 1) / 2 + diagonal * size)) {
    lines.fail(
        fmt::format("{} entries do not make a {} of DIMENSION {}; the file is cut short or its "
                    "header is wrong",
                    entries.size(), quote(layout), size));
  }
  std::vector<double> table(size * size);
  auto entry = entries.begin();
  for (std::int64_t u = 0; u < size; ++u) {
    const std::int64_t end = is_full || is_upper ? size : u + diagonal;
    for (std::int64_t v = is_upper ? u + 1 - diagonal : 0; v < end; ++v, ++entry) {
      table[u * size + v] = u == v ? 0 : *entry;  // Some files put a huge number on the diagonal.
      if (!is_full && u != v) table[v * size + u] = *entry;
    }
  }
  std::vector<std::int64_t> ids(size);
  std::iota(ids.begin(), ids.end(), 1);
  if (options.metric.value_or(Metric::matrix) != Metric::matrix)
    lines.fail("this is a table of distances; leave out `metric`");
  Dataset dataset = make_points(std::move(table), numbered_names(static_cast<int>(size)), options,
                                Metric::matrix, VertexIds{std::move(ids)});
  dataset.records = std::ssize(entries);
  return dataset;
}

}  // namespace

Dataset read_tsplib(const Source& source) {
  Lines lines{source.bytes};
  std::map<std::string, std::string> keys;
  while (true) {
    lines.require_words("a NODE_COORD_SECTION or an EDGE_WEIGHT_SECTION");
    const std::string_view line = trim(lines.line());
    const std::size_t end = std::min(line.find_first_of(": \t"), line.size());
    const std::string key = lower(line.substr(0, end));
    const bool is_table = keys["edge_weight_type"] == "explicit";
    if (key == (is_table ? "edge_weight_section" : "node_coord_section")) {
      const std::int64_t size = parse_integer(keys["dimension"]).value_or(-1);
      if (size < 0) lines.fail("no valid DIMENSION comes before this section");
      return is_table ? read_table(lines, size, keys["edge_weight_format"], source.options)
                      : read_coordinates(lines, size, keys["edge_weight_type"], source.options);
    }
    const std::size_t value = std::min(line.find_first_not_of(": \t", end), line.size());
    if (!parse_number(key)) keys[key] = lower(line.substr(value));
  }
}

}  // namespace spancover::io
