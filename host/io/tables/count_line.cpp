#include "io/tables/count_line.hpp"

#include <algorithm>

#include "core/numbers.hpp"
#include "io/tables/header.hpp"

namespace spancover::io {

bool is_count_line(TextTable table) {
  constexpr std::int64_t fewest_rows = 5;
  const auto expected = static_cast<std::int64_t>(table.lines().expected_lines());
  if (!table.next() || table.fields().size() < 2 || table.fields().size() > 4) return false;
  std::vector<std::int64_t> stated;
  for (const std::string_view field : table.fields()) {
    if (!is_plain_integer(field)) return false;
    stated.push_back(parse_integer(field).value_or(-1));
  }
  const std::int64_t edges = stated.size() == 3 && stated[0] == stated[1] ? stated[2] : stated[1];
  const auto is_near = [&](std::int64_t count) {
    return count >= std::max(fewest_rows, expected / 4) && count / 4 <= expected;
  };
  if (!is_near(stated[0]) && !is_near(edges)) return false;

  std::int64_t rows = 0;
  std::int64_t with_fractions = 0;
  std::int64_t largest_id = 0;
  for (; table.next(); ++rows) {
    const auto u = is_plain_integer(table.field(0)) ? parse_integer(table.field(0)) : std::nullopt;
    const auto v = is_plain_integer(table.field(1)) ? parse_integer(table.field(1)) : std::nullopt;
    with_fractions += u && v ? 0 : 1;
    largest_id = std::max({largest_id, u.value_or(0), v.value_or(0)});
  }
  const bool counts_points =
      stated[0] == rows &&
      (2 * with_fractions > rows || (stated[1] == count_of(stated) && rows > 2 * fewest_rows));
  const bool counts_edges = edges == rows && with_fractions == 0 && stated[0] >= largest_id &&
                            stated[0] / 2 <= largest_id;
  return rows >= fewest_rows && (counts_points || counts_edges);
}

bool is_default_header(TextTable table) {
  constexpr int most_rows = 50;
  if (!table.next() || table.fields().size() < 2 || !are_default_names(table.fields()))
    return false;
  // A writer that drops the point of a whole number shows that in other rows too.
  int rows = 0;
  int whole = 0;
  int fields = 0;
  for (; rows < most_rows && table.next(); ++rows) {
    whole += static_cast<int>(std::ranges::count_if(table.fields(), is_plain_integer));
    fields += count_of(table.fields());
  }
  return rows >= 3 && 8 * whole <= fields;
}

}  // namespace spancover::io
