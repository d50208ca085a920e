#include <algorithm>

#include "io/formats.hpp"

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
    } else if (kind == 'a' || kind == 'e') {
      const bool has_weight = kind == 'a' || lines.words().size() > 3;
      const NamedArc arc{lines.integer(1), lines.integer(2), has_weight ? lines.weight(3) : 1};
      if (lines.words().size() > 4)
        lines.fail("an arc has two ends and a weight, and this has more");
      lowest = std::min({lowest, arc.u, arc.v});
      highest = std::max({highest, arc.u, arc.v});
      if (lowest < 0 || highest - lowest >= limit) {
        lines.fail(
            fmt::format("the arc ({}, {}) is out of range for {} vertices", arc.u, arc.v, limit));
      }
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
  return make_graph(arcs, lowest, problem ? limit : highest - lowest + 1, source.options);
}

}  // namespace spancover::io
