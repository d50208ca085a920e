#include <algorithm>

#include "io/formats.hpp"

namespace spancover::io {

Dataset read_matrix_market(const Source& source) {
  Lines lines{source.bytes};
  lines.require_words("the %%MatrixMarket line");
  const std::string banner = lower(lines.line());
  const auto has = [&](std::string_view word) { return banner.find(word) != std::string::npos; };
  if (!has("%matrixmarket")) lines.fail("a Matrix Market file starts with '%%MatrixMarket'");
  if (!has("coordinate") || has("complex") || has("skew")) {
    lines.fail("only real, integer and pattern matrices in coordinate form are graphs");
  }
  const std::size_t width = has("pattern") ? 2 : 3;

  lines.require_words("the line of sizes", '%');
  const std::int64_t size = lines.count(0);
  const std::int64_t entries = lines.count(2);
  if (lines.count(1) != size) lines.fail("the matrix of a graph must be square");
  std::vector<NamedArc> arcs;
  while (lines.next_words('%')) {
    if (std::ssize(arcs) == entries) lines.fail("there are more entries than the header counts");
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
  return make_graph(arcs, 1, size, source.options);
}

}  // namespace spancover::io
