#include <spancover/hierarchy/labelled_family.hpp>
#include <spancover/spanner.hpp>

#include "core/memory.hpp"
#include "core/options.hpp"
#include "core/task.hpp"
#include "graph/search.hpp"
#include "space/ruler.hpp"

namespace spancover::hierarchy {
namespace {

TreeFamily make_family(const Input& input, Options options) {
  require_stretch(options.stretch);
  const double size = vertex_count(input);
  require_memory(size * size, "the paper's family needs at least",
                 "use a few thousand vertices, or a cover");
  if (const Graph* graph = graph_of(input))
    return TreeFamily{*graph, Parameters::for_proof(options.stretch)};
  options.stretch = std::sqrt(options.stretch);
  return TreeFamily{build_spanner(input, options), Parameters::for_proof(options.stretch)};
}

Search search_from(const Graph& graph, Vertex source) {
  Search search{graph.vertex_count};
  search.start(source);
  search.finish(Adjacency{graph}, infinity);
  return search;
}

}  // namespace

struct LabelledFamily::Data {
  Data(const Input& given, const Options& options)
      : input{given}, family{make_family(given, options)}, labels{label_vertices(family)} {
    if (auto* points = std::get_if<Points>(&input)) *points = points->owned();
    if (graph_of(input) == nullptr) ruler.emplace(input, WarningCallback{});
  }

  Input input;
  TreeFamily family;
  std::vector<FamilyLabel> labels;
  std::optional<Ruler> ruler;
};

LabelledFamily::LabelledFamily(const Input& input, const Options& options)
    : data_{with_threads(options.threads,
                         [&] { return std::make_shared<const Data>(input, options); })} {}

const TreeFamily& LabelledFamily::family() const { return data_->family; }

const FamilyLabel& LabelledFamily::label(Vertex vertex) const {
  require_vertex(vertex, family().vertex_count());
  return data_->labels[vertex];
}

std::optional<FamilyPath> LabelledFamily::path(Vertex u, Vertex v) const {
  const std::optional<TreeIndex> index = choose_tree(label(u), label(v));
  if (!index) return std::nullopt;
  const Search in_tree = search_from(family().tree(*index), v);
  FamilyPath path{*index, in_tree.path_from(u), in_tree.distance(u)};
  const std::optional<Ruler>& ruler = data_->ruler;
  if (u != v)
    path.distance = ruler ? (*ruler)(u, v) : search_from(*graph_of(data_->input), u).distance(v);
  if (path.distance > 0) path.stretch = path.length / path.distance;
  return path;
}

}  // namespace spancover::hierarchy
