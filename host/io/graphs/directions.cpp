#include "io/graphs/directions.hpp"

#include <algorithm>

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

}  // namespace

void warn_of_one_way_arcs(const std::vector<NamedArc>& arcs, const ReadOptions& options) {
  const std::int64_t count = options.warn ? count_unpaired(arcs, arcs) : 0;
  if (count == 0) return;
  options.warn(fmt::format("{} of {} arcs are one-way, with no opposite arc; {}", count,
                           arcs.size(), consequence));
}

TableArcs::TableArcs(const Names& names, const std::vector<int>& columns)
    : names_{names}, flag_{find_column(names, " oneway isoneway directed isdirected type ")} {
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
  flag_is_a_type_ = flag_ >= 0 && plain_name(names[flag_]) == "type";
}

bool TableArcs::says_one_way(std::string_view text) const {
  // Gephi has a column "Type", but so do files in which it is a class of road.
  return is_among(lower(text), flag_is_a_type_ ? " directed "
                                               : " true t yes y 1 1.0 -1 ft tf reverse directed ");
}

bool TableArcs::is_cost(std::string_view text) { return looks_numeric(text) && !is_missing(text); }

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
