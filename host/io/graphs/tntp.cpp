// TNTP, the networks of transport research: lines of <METADATA>, and then a row for each link.
#include <algorithm>
#include <map>

#include "core/task.hpp"
#include "io/graphs/graphs.hpp"
#include "io/tables/directions.hpp"

namespace spancover::io {
namespace {

/// By their tags, in lower case. Leaves `lines` at their end.
std::map<std::string, std::int64_t> read_metadata(Lines& lines) {
  std::map<std::string, std::int64_t> values;
  while (lines.next()) {
    const std::string line = lower(trim(lines.line()));
    const std::size_t end = line.find('>');
    if (!line.starts_with('<') || end == std::string::npos) continue;
    const std::string tag = line.substr(1, end - 1);
    if (tag == "end of metadata") return values;
    if (tag == "total od flow") lines.fail("this TNTP file holds trips; give the network's file");
    if (const auto value = parse_integer(trim(std::string_view{line}.substr(end + 1))))
      values[tag] = *value;
  }
  lines.fail("the file is cut short: it ends before <END OF METADATA>");
}

}  // namespace

Dataset read_tntp(const Source& source) {
  const ReadOptions& options = source.options;
  std::string text{source.bytes};
  std::ranges::replace(text, ';', ' ');
  Lines lines{text};
  auto metadata = read_metadata(lines);
  Names names{"init_node", "term_node", "capacity", "length", "free_flow_time",
              "b",         "power",     "speed",    "toll",   "link_type"};
  std::vector<int> columns{0, 1, 3};
  // A file of flows names its own columns.
  if (Lines head = lines;
      head.next_words() && !head.word(0).starts_with('~') && !looks_numeric(head.word(0))) {
    names.assign(head.words().begin(), head.words().end());
    columns = {0, 1, find_column(names, " length cost ")};
    if (names.size() < 3 || (columns[2] < 0 && options.columns.empty()))
      head.fail("no column is a length or a cost; see `columns`");
    lines = head;
  }
  columns = pick_columns(options, names, columns);
  require_edge_columns(columns, lines);
  std::vector<NamedArc> arcs;
  while (lines.next_words()) {
    if (lines.word(0).starts_with('~')) continue;
    arcs.push_back({lines.integer(columns[0]), lines.integer(columns[1]),
                    columns.size() == 3 ? lines.weight(columns[2]) : 1});
  }
  if (const std::int64_t links = metadata["number of links"]; std::ssize(arcs) < links)
    lines.fail(fmt::format("the file is cut short: it has {} of its {} links", arcs.size(), links));
  if (const std::int64_t first = metadata["first thru node"]; first > 1) {
    warn(options.warn, fmt::format("the nodes below {} are zones that traffic does not cross, but "
                                   "paths may cross them here",
                                   first));
  }
  if (options.columns.empty() &&
      std::ranges::all_of(arcs, [](const NamedArc& arc) { return arc.weight == 0; }))
    warn(options.warn, "every length is 0; `columns` can choose free_flow_time for the weight");
  warn_of_one_way_arcs(arcs, options);
  const std::int64_t nodes = metadata["number of nodes"];
  Dataset dataset = make_graph(arcs, options);
  if (const Vertex linked = vertex_count(dataset.input); linked < nodes)
    warn(options.warn,
         fmt::format("{} of the {} nodes have no link, and are left out", nodes - linked, nodes));
  dataset.columns = names_at(names, columns);
  return dataset;
}

}  // namespace spancover::io
