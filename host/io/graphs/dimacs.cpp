#include <algorithm>

#include "io/graphs/graphs.hpp"
#include "io/tables/directions.hpp"

namespace spancover::io {
namespace {

/// The letter that starts a line, in lower case. Only a comment's may run on into a word.
char kind_of(std::string_view word) {
  const char letter = lower_letter(word[0]);
  return word.size() == 1 || letter == 'c' ? letter : '?';
}

}  // namespace

Dataset read_dimacs(const Source& source) {
  std::vector<NamedArc> arcs;
  std::optional<Lines> problem;
  bool is_directed = false;
  std::int64_t lowest = 1;
  std::int64_t highest = 0;
  std::int64_t limit = std::numeric_limits<Vertex>::max() - 1;
  Lines lines{source.bytes};
  detail::reserve_in_huge_pages(arcs, lines.expected_items(3) / 3);
  while (lines.next_words()) {
    const char kind = kind_of(lines.word(0));
    if (kind == 'p' && !problem && arcs.empty()) {
      problem = lines;
      limit = lines.count(2);
      if (lines.word(1) == "ocr")
        lines.fail("this PACE file has two sets of vertices, and is not read");
    } else if (kind == 'a' || kind == 'e' || (problem && is_plain_integer(lines.word(0)))) {
      // The files of the PACE challenges put no letter before an edge.
      const std::size_t first = kind == 'a' || kind == 'e' ? 1 : 0;
      const bool has_weight = kind == 'a' || lines.words().size() > first + 2;
      const NamedArc arc{lines.integer(first), lines.integer(first + 1),
                         has_weight ? lines.weight(first + 2) : 1};
      if (lines.words().size() > first + 3)
        lines.fail("an arc has two ends and a weight, and this has more");
      lowest = std::min({lowest, arc.u, arc.v});
      highest = std::max({highest, arc.u, arc.v});
      if (lowest < 0 || highest - lowest >= limit) {
        lines.fail(
            fmt::format("the arc ({}, {}) is out of range for {} vertices", arc.u, arc.v, limit));
      }
      is_directed = is_directed || kind == 'a';
      arcs.push_back(arc);
    } else if (kind != 'c' && kind != 'n') {
      lines.fail("expected a line that starts with c, p or a, not " + quote(lines.word(0)));
    }
  }
  // Some files count each edge twice and list it once.
  if (problem && std::ssize(arcs) < problem->count(3) &&
      2 * std::ssize(arcs) != problem->count(3)) {
    lines.fail(fmt::format("the file is cut short: it has {} of the {} arcs that line {} counts",
                           arcs.size(), problem->count(3), problem->number()));
  }
  Dataset dataset =
      make_graph(arcs, lowest, problem ? limit : highest - lowest + 1, source.options);
  if (is_directed) warn_of_one_way_arcs(arcs, source.options);
  return dataset;
}

}  // namespace spancover::io
