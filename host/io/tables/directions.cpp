#include "io/tables/directions.hpp"

#include <algorithm>
#include <bit>
#include <spancover/detail/scheduler.hpp>

#include "core/task.hpp"
#include "io/text/dialect.hpp"

namespace spancover::io {
namespace {

constexpr std::string_view consequence =
    "a graph is undirected, so they are taken both ways, and distances may come out too short";

std::int64_t count_unpaired(const std::vector<NamedArc>& some, const std::vector<NamedArc>& all) {
  if (some.empty()) return 0;
  std::vector<std::pair<std::int64_t, std::int64_t>> ends;
  ends.reserve(all.size());
  for (const NamedArc& arc : all) ends.emplace_back(arc.u, arc.v);
  parallel::sort(ends);
  return std::ranges::count_if(some, [&](const NamedArc& arc) {
    return !std::ranges::binary_search(ends, std::pair{arc.v, arc.u});
  });
}

/// Whether most arcs of a sample have their opposite. Then the table is one of arcs, not of edges.
bool lists_both_ways(const std::vector<NamedArc>& arcs) {
  const std::uint64_t mask = std::bit_floor(arcs.size() / 2000 + 1) - 1;
  std::vector<NamedArc> sample;
  std::ranges::copy_if(arcs, std::back_inserter(sample), [&](const NamedArc& arc) {
    return arc.u != arc.v &&
           ((static_cast<std::uint64_t>(arc.u) + arc.v) * 0x9E3779B97F4A7C15 >> 32U & mask) == 0;
  });
  return 2 * count_unpaired(sample, sample) < std::ssize(sample);
}

}  // namespace

void warn_of_one_way_arcs(const std::vector<NamedArc>& arcs, const ReadOptions& options) {
  const std::int64_t count = options.warn ? count_unpaired(arcs, arcs) : 0;
  if (count == 0) return;
  options.warn(fmt::format("{} of {} arcs are one-way, with no opposite arc; {}", count,
                           arcs.size(), consequence));
}

TableArcs::TableArcs(const TextTable& table, const std::vector<int>& columns)
    : names_{table.names()},
      flag_{find_column(names_, " oneway isoneway directed isdirected type ")} {
  const Names& names = names_;
  detail::reserve_in_huge_pages(arcs_, table.lines().expected_items(3) / 3);
  if (columns.size() == 3) {
    cost_ = columns[2];
    reverse_cost_ =
        find_column(names, fmt::format(" reverse{0} rev{0} {0}reverse ", plain_name(names[cost_])));
  }
  if (reverse_cost_ < 0) {
    cost_ = find_column(names, " cost ");
    reverse_cost_ = find_column(names, " reversecost revcost rcost ");
    if (cost_ < 0 && columns.size() == 3) cost_ = columns[2];
  }
  weighs_by_cost_ = columns.size() == 3 && columns[2] == cost_;
  // Gephi has a column "Type", but so do files in which it is a class of road.
  const bool is_type = flag_ >= 0 && plain_name(names[flag_]) == "type";
  one_way_words_ =
      is_type ? " directed " : " true t yes y 1 1.0 -1 ft tf reverse directed forward backward ";
  // Beside a B for both, an F is for forward, and not for false.
  for (TextTable copy = table; flag_ >= 0 && !is_type && copy.next();) {
    if (lower(copy.field(flag_)) == "b") one_way_words_ = " f t ft tf ";
  }
}

void TableArcs::add(const TextTable& row, NamedArc arc) {
  if (flag_ >= 0 && is_among(lower(row.field(flag_)), one_way_words_)) flagged_.push_back(arc);
  const auto is_cost = [&](int column) { return column >= 0 && looks_numeric(row.field(column)); };
  if (is_cost(reverse_cost_) && is_cost(cost_))
    arc = merge_directions(arc, row.number(cost_), row.number(reverse_cost_));
  arc.weight = row.lines().checked_weight(arc.weight);
  arcs_.push_back(arc);
}

// A negative cost marks a closed direction, as in pgRouting.
NamedArc TableArcs::merge_directions(NamedArc arc, double cost, double reverse_cost) {
  if (cost < 0 && reverse_cost < 0) {
    closed_ends_.push_back(arc.v);
    return {arc.u, arc.u, 0};
  }
  uneven_ += cost != reverse_cost ? 1 : 0;
  const auto [least, most] = std::minmax(cost, reverse_cost);
  if (weighs_by_cost_) arc.weight = least < 0 ? most : least;
  return arc;
}

std::vector<NamedArc> TableArcs::finish(const ReadOptions& options) && {
  if (uneven_ > 0) {
    warn(options.warn,
         fmt::format("by column {}, {} of {} edges are one-way or cost more one way; {}",
                     quote(names_[reverse_cost_]), uneven_, arcs_.size(), consequence));
  } else if (const std::int64_t count = count_unpaired(flagged_, arcs_); count > 0) {
    warn(options.warn, fmt::format("by column {}, {} of {} edges are one-way; {}",
                                   quote(names_[flag_]), count, arcs_.size(), consequence));
  } else if (flag_ < 0 && reverse_cost_ < 0 && lists_both_ways(arcs_)) {
    warn_of_one_way_arcs(arcs_, options);
  }
  if (!closed_ends_.empty()) {
    warn(options.warn,
         fmt::format("{} edges have a negative cost both ways, and are left out as closed",
                     closed_ends_.size()));
  }
  for (const std::int64_t end : closed_ends_) arcs_.push_back({end, end, 0});  // It stays a vertex.
  return std::move(arcs_);
}

}  // namespace spancover::io
