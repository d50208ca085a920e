#include <spancover/hierarchy/labelled_family.hpp>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "io/files/file.hpp"
#include "io/writers/write.hpp"

namespace spancover::cli {

int run_family(const Arguments& arguments) {
  Console console{arguments};
  if (!arguments.output.empty()) {
    require_output(arguments, arguments.output);
    io::require_edge_name(arguments.output);
  }
  const Input input = read_dataset(arguments.input, console.reading()).input;
  const auto* points = std::get_if<Points>(&input);
  if (!arguments.output.empty()) io::require_edge_format(arguments.output, points);
  const VertexIds ids = ids_of(input);
  console.finish(io::naming(arguments.input, [&] {
    const Vertex u = find_vertex(ids, vertex_count(input), arguments.ends.at(0));
    const Vertex v = find_vertex(ids, vertex_count(input), arguments.ends.at(1));
    const hierarchy::LabelledFamily labelled{input, console.options()};
    const auto path = labelled.path(u, v);
    if (!path) throw InputError{"the two are not connected"};
    if (!arguments.output.empty())
      write_edges(labelled.family().tree(path->tree), arguments.output, points, console.writing());

    std::size_t bits = 0;
    for (Vertex each = 0; each < vertex_count(input); ++each)
      bits = std::max(bits, 8 * to_bytes(labelled.label(each)).size());
    Summary vertices = Summary::array();
    for (const Vertex each : path->vertices) vertices.push_back(describe_vertex(ids, each));
    return Summary{{"vertices", vertex_count(input)}, {"family_size", labelled.family().size()},
                   {"label_bits_max", bits},          {"hierarchy", path->tree.hierarchy},
                   {"residue", path->tree.residue},   {"pair", path->tree.pair},
                   {"distance", path->distance},      {"length", path->length},
                   {"stretch", path->stretch},        {"path", vertices}};
  }));
  return 0;
}

}  // namespace spancover::cli
