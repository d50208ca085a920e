#include <algorithm>

#include "io/dataset/doubts.hpp"
#include "io/graphs/graphs.hpp"
#include "io/tables/directions.hpp"

namespace spancover::io {
namespace {

/// A dense matrix lists its entries column by column; a symmetric one only from the diagonal down.
Dataset read_dense(Lines& lines, bool is_symmetric, const ReadOptions& options) {
  const std::int64_t height = lines.count(0);
  const std::int64_t width = lines.count(1);
  std::vector<double> entries;
  while (lines.next_words('%')) {
    for (std::size_t word = 0; word < lines.words().size(); ++word)
      entries.push_back(lines.coordinate(word));
  }
  const bool is_possible = width <= 65536 && (!is_symmetric || width == height);
  if (!is_possible ||
      std::ssize(entries) != (is_symmetric ? width * (width + 1) / 2 : height * width)) {
    lines.fail(
        fmt::format("{} entries do not fill the size {} by {}", entries.size(), height, width));
  }
  std::vector<double> rows(height * width);
  auto entry = entries.begin();
  for (std::int64_t column = 0; column < width; ++column) {
    for (std::int64_t row = is_symmetric ? column : 0; row < height; ++row, ++entry) {
      rows[row * width + column] = *entry;
      if (is_symmetric) rows[column * width + row] = *entry;
    }
  }
  auto columns = static_cast<int>(width);
  if (options.transpose && !rows.empty()) transpose(rows, columns);
  Dataset dataset = select_points(std::move(rows), numbered_names(columns), options);
  doubt_points(dataset, options, false);
  return dataset;
}

}  // namespace

Dataset read_matrix_market(const Source& source) {
  Lines lines{source.bytes};
  lines.require_words("the %%MatrixMarket line");
  const std::string banner = lower(lines.line());
  const auto has = [&](std::string_view word) { return banner.find(word) != std::string::npos; };
  if (!has("%matrixmarket")) lines.fail("a Matrix Market file starts with '%%MatrixMarket'");
  if ((!has("coordinate") && !has("array")) || has("complex") || has("skew")) {
    lines.fail("only real, integer and pattern matrices in coordinate or array form are read");
  }
  const std::size_t width = has("pattern") ? 2 : 3;

  lines.require_words("the line of sizes", '%');
  if (!has("coordinate")) return read_dense(lines, has("symmetric"), source.options);
  if (lines.words().size() != 3 || !std::ranges::all_of(lines.words(), is_plain_integer)) {
    lines.fail("the line of sizes, 'rows columns entries', is missing or is a comment");
  }
  const std::int64_t size = lines.count(0);
  const std::int64_t entries = lines.count(2);
  if (lines.count(1) != size)
    lines.fail("the matrix of a graph must be square; or is the line of sizes missing?");
  std::vector<NamedArc> arcs;
  while (lines.next_words('%')) {
    if (std::ssize(arcs) == entries)
      lines.fail("there are more entries than the line of sizes counts");
    if (lines.words().size() != width) {
      lines.fail(fmt::format("expected {} values, but there are {}", width, lines.words().size()));
    }
    const NamedArc arc{lines.integer(0), lines.integer(1), width == 3 ? lines.weight(2) : 1};
    if (std::min(arc.u, arc.v) < 1 || std::max(arc.u, arc.v) > size) {
      lines.fail(fmt::format("the entry ({}, {}) is out of range for {} rows", arc.u, arc.v, size));
    }
    arcs.push_back(arc);
  }
  if (std::ssize(arcs) < entries) {
    lines.fail(
        fmt::format("the file is cut short: it has {} of its {} entries", arcs.size(), entries));
  }
  Dataset dataset = make_graph(arcs, 1, size, source.options);
  if (has("general")) warn_of_one_way_arcs(arcs, source.options);
  return dataset;
}

}  // namespace spancover::io
