// export and draw.
#include <fmt/ranges.h>

#include <spancover/detail/scheduler.hpp>
#include <spancover/draw.hpp>
#include <spancover/short_routing.hpp>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "io/files/file.hpp"
#include "io/writers/write.hpp"

namespace spancover::cli {
namespace {

/// Writes a line for each vertex, and adds the sizes of what `bytes_of` gave to the summary.
template <class F>
void write_packed(const TreeCover& cover, const std::string& path, const std::string& name,
                  Summary& summary, F bytes_of) {
  constexpr Vertex batch = 1024;
  io::OutputFile out{path};
  std::vector<std::string> packed(batch);
  std::size_t largest = 0;
  double mean = 0;
  for (Vertex first = 0; first < cover.vertex_count(); first += batch) {
    const Vertex count = std::min(batch, cover.vertex_count() - first);
    parallel::for_each(count, [&](Vertex i) { packed[i] = bytes_of(first + i); });
    for (Vertex i = 0; i < count; ++i) {
      const std::span bytes{reinterpret_cast<const unsigned char*>(packed[i].data()),
                            packed[i].size()};
      out.print("{} {:02x}\n", io::as_field(cover.spanner().ids, first + i, ' '),
                fmt::join(bytes, ""));
      largest = std::max(largest, 8 * bytes.size());
      mean += 8.0 * static_cast<double>(bytes.size()) / cover.vertex_count();
    }
  }
  out.commit();
  summary[name + "_bits_max"] = largest;
  summary[name + "_bits_mean"] = mean;
}

void require_outputs(const Arguments& arguments) {
  std::vector outputs{arguments.trees_output, arguments.spanner_output, arguments.graph_output,
                      arguments.labels_output, arguments.tables_output};
  std::erase(outputs, "");
  if (outputs.empty())
    throw InputError{
        "there is nothing to export; give --trees, --spanner, --graph, --labels or --tables"};
  for (const std::string& output : outputs) {
    if (std::ranges::count(outputs, output) > 1)
      throw InputError{output + ": it is named for two outputs"};
    require_output(arguments, output);
  }
  for (const std::string& edges : {arguments.spanner_output, arguments.graph_output}) {
    if (!edges.empty()) io::require_edge_name(edges, arguments.weight_scale);
  }
  if (!arguments.trees_output.empty()) io::require_edge_name(arguments.trees_output);
}

}  // namespace

int run_export(const Arguments& arguments) {
  Console console{arguments};
  require_outputs(arguments);
  const TreeCover cover = load_tree_cover(arguments.input);
  const Points* points = places_of(cover.input());
  // All that can be refused is refused before anything is written.
  if (arguments.tree) io::naming(arguments.input, [&] { return cover.parents(*arguments.tree); });
  if (!arguments.spanner_output.empty()) io::require_edge_format(arguments.spanner_output, points);
  if (!arguments.trees_output.empty())
    io::require_tree_format(arguments.trees_output, points, arguments.tree.has_value());
  const Graph* graph = graph_of(cover.input());
  if (!arguments.graph_output.empty()) {
    if (graph == nullptr)
      throw InputError{arguments.input +
                       ": only the cover of a graph or a surface has a graph to export"};
    io::require_edge_format(arguments.graph_output, points);
  }
  std::optional<std::variant<routing::Scheme, routing::ShortScheme>> scheme;
  if (!arguments.labels_output.empty() || !arguments.tables_output.empty()) {
    const routing::SchemeOptions options{.slack = arguments.slack};
    arguments.has_short_labels ? scheme.emplace(routing::ShortScheme{cover, options})
                               : scheme.emplace(routing::Scheme{cover, options});
  }

  const WriteOptions writing = console.writing();
  if (!arguments.graph_output.empty()) write_edges(*graph, arguments.graph_output, points, writing);
  if (!arguments.trees_output.empty())
    write_trees(cover, arguments.trees_output, arguments.tree, writing);
  if (!arguments.spanner_output.empty())
    write_edges(cover.spanner(), arguments.spanner_output, points, writing);
  Summary summary{{"vertices", cover.vertex_count()},
                  {"trees", cover.size()},
                  {"spanner_edges", cover.spanner().edges.size()}};
  if (scheme && !arguments.labels_output.empty()) {
    write_packed(cover, arguments.labels_output, "label", summary, [&](Vertex v) {
      return std::visit([&](const auto& own) { return to_bytes(own.label(v)); }, *scheme);
    });
  }
  if (scheme && !arguments.tables_output.empty()) {
    write_packed(cover, arguments.tables_output, "table", summary, [&](Vertex v) {
      return std::visit([&](const auto& own) { return to_bytes(own.table(v)); }, *scheme);
    });
  }
  console.finish(summary);
  return 0;
}

int run_draw(const Arguments& arguments) {
  Console console{arguments};
  const std::string format = arguments.output == "-" ? ".svg" : io::extension_of(arguments.output);
  if (format != ".svg" && format != ".html")
    throw InputError{arguments.output + ": a picture goes to .svg or .html"};
  require_output(arguments, arguments.output);
  const auto content = read_any(arguments.input, console.reading());
  io::OutputFile out{arguments.output};
  const Summary summary = io::naming(arguments.input, [&] {
    const auto* dataset = std::get_if<Dataset>(&content);
    const TreeCover cover = dataset != nullptr ? build_tree_cover(dataset->input, console.options())
                                               : std::get<TreeCover>(content);
    console.show({"drawing"});
    const DrawOptions options{.title = std::filesystem::path{arguments.input}.filename().string(),
                              .tree = arguments.tree,
                              .warn = console.options().warn};
    out.write(format == ".svg" ? draw_svg(cover, options) : draw_html(cover, options));
    return Summary{{"vertices", cover.vertex_count()}, {"trees", cover.size()}};
  });
  out.commit();
  console.finish(summary);
  return 0;
}

}  // namespace spancover::cli
