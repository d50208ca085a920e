#include "bindings.hpp"
#include "io/dataset/columns.hpp"

namespace spancover::python {
namespace {

Graph make_graph(Vertex size, const In<Vertex, 2>& ends, const In<double, 1>& weights) {
  if (ends.shape(1) != 2 || ends.shape(0) != weights.size())
    throw InputError{"each edge needs two ends and a weight"};
  Graph graph{size, std::vector<Edge>(weights.size())};
  for (std::size_t i = 0; i < graph.edges.size(); ++i)
    graph.edges[i] = {ends(i, 0), ends(i, 1), weights(i)};
  return simplify(std::move(graph));
}

BoundInput source_from_records(io::Names names, std::vector<int> numeric,
                               const std::function<In<double, 2>(std::vector<int>)>& rows,
                               std::function<io::Names(int)> texts, const ReadOptions& options) {
  const auto numbers = [&](const std::vector<int>& wanted) {
    const In<double, 2> array = rows(wanted);
    return std::vector<double>(array.data(), array.data() + array.size());
  };
  Dataset dataset =
      io::read_records({std::move(names), numbers, std::move(numeric), std::move(texts)}, options);
  io::finish_dataset(dataset, options);
  return {dataset.input};
}

ReadOptions make_reading(std::string format, std::vector<std::string> columns,
                         std::optional<std::string_view> metric, std::string_view decimal,
                         std::optional<bool> header, bool transpose, int stride, int neighbours,
                         std::filesystem::path coordinates, const std::vector<std::string>& where,
                         const std::vector<std::string>& no_data) {
  ReadOptions options{.format = std::move(format),
                      .columns = std::move(columns),
                      .decimal = parse_decimal_mark(decimal),
                      .warn = raise_warning,
                      .header = header,
                      .transpose = transpose,
                      .stride = stride,
                      .neighbours = neighbours,
                      .convert = convert_in_python,
                      .coordinates = std::move(coordinates)};
  if (metric) options.metric = parse_metric(*metric);
  for (const std::string& filter : where) options.where.push_back(parse_row_filter(filter));
  for (const std::string& value : no_data) add_no_data(options, value);
  return options;
}

}  // namespace

void bind_inputs(nb::module_& module) {
  // Edges are shown where they lie, with strides.
  static const Edge no_edge;
  const auto first_of = [](const Graph& graph) {
    return graph.edges.empty() ? &no_edge : graph.edges.data();
  };
  nb::class_<Graph>(module, "Graph")
      .def(nb::new_(&make_graph))
      .def_ro("vertex_count", &Graph::vertex_count)
      .def_prop_ro("edges",
                   [=](const Graph& graph) {
                     return Out<const Vertex>(&first_of(graph)->u, {graph.edges.size(), 2},
                                              nb::find(graph), {sizeof(Edge) / sizeof(Vertex), 1});
                   })
      .def_prop_ro("weights",
                   [=](const Graph& graph) {
                     return Out<const double>(&first_of(graph)->weight, {graph.edges.size()},
                                              nb::find(graph), {sizeof(Edge) / sizeof(double)});
                   })
      .def("minimum_spanning_forest", &minimum_spanning_forest, ReleasesGil{})
      .def("lightness", &lightness, ReleasesGil{});
  nb::class_<Spanner, Graph>(module, "Spanner")
      .def_ro("stretch", &Spanner::stretch)
      .def_ro("peak_device_bytes", &Spanner::peak_device_bytes)
      .def_prop_ro("profile", [](const Spanner& spanner) { return to_tuple(spanner.profile); })
      .def_prop_ro("backend", [](const Spanner& spanner) { return to_string(spanner.backend); });

  nb::class_<ReadOptions>(module, "Reading")
      .def(nb::new_(&make_reading), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(),
           nb::arg().none(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg());

  module.def(
      "farthest_points", [](const BoundInput& source, Vertex count, Vertex start, int threads) {
        const SearchOptions options{threads, watch({})};
        return to_array(without_gil(
            [&] { return farthest_points(source.input, count, start, options, raise_warning); }));
      });

  nb::class_<BoundInput>(module, "Source")
      .def_static("points",
                  [](const In<double, 2>& rows, std::string_view metric) {
                    const auto width =
                        static_cast<int>(std::min<std::size_t>(rows.shape(1), 1U << 30U));
                    return BoundInput{Points::view(span_of(rows), width, parse_metric(metric),
                                                   std::make_shared<In<double, 2>>(rows))};
                  })
      .def_static("graph", [](const Graph& graph) { return BoundInput{graph}; })
      .def_static("custom",
                  [](Vertex size, std::function<double(Vertex, Vertex)> distance) {
                    return BoundInput{CustomMetric{
                        size, [shared = std::make_shared<decltype(distance)>(std::move(distance))](
                                  Vertex u, Vertex v) {
                          return with_gil([&] { return (*shared)(u, v); });
                        }}};
                  })
      .def_static(
          "read",
          [](const std::vector<std::filesystem::path>& paths, const ReadOptions& options) {
            return BoundInput{read_tiles(paths, options).input};
          },
          ReleasesGil{})
      .def_static(
          "parse",
          [](const nb::bytes& bytes, const std::string& name, const ReadOptions& options) {
            return BoundInput{parse_dataset(std::string{view_of(bytes)}, name, options).input};
          })
      .def_static("records", &source_from_records)
      .def_static(
          "generate",
          [](std::string_view kind, Vertex count, int dimension, std::uint64_t seed) {
            return BoundInput{generate_points(kind, count, {dimension, seed})};
          },
          ReleasesGil{})
      .def_prop_ro("vertex_count",
                   [](const BoundInput& source) { return vertex_count(source.input); })
      .def("with_faces",
           [](const BoundInput& source, const In<Vertex, 2>& corners) {
             if (corners.shape(1) != 3) throw InputError{"faces have the shape (m, 3)"};
             std::vector<Triangle> faces(corners.shape(0));
             for (std::size_t i = 0; i < faces.size(); ++i)
               faces[i] = {corners(i, 0), corners(i, 1), corners(i, 2)};
             return BoundInput{source.points().with_faces(std::move(faces))};
           })
      .def("with_parts_joined",
           [](const BoundInput& source) {
             return BoundInput{source.cloud("join_parts").with_parts_joined()};
           })
      .def_prop_ro("places",
                   [](const BoundInput& source) { return BoundInput{source.points().owned()}; })
      .def_prop_ro("metric",
                   [](const BoundInput& source) { return to_string(source.points().metric()); })
      .def("with_neighbours",
           [](const BoundInput& source, int count) {
             return BoundInput{source.points().with_neighbours(count)};
           })
      .def_prop_ro(
          "faces",
          [](const BoundInput& source) {
            std::vector<Vertex> corners;
            for (const Triangle& face : source.points().faces())
              corners.insert(corners.end(), face.begin(), face.end());
            return to_array(std::move(corners));
          },
          nb::rv_policy::automatic)
      .def_prop_ro("ids",
                   [](const BoundInput& source) {
                     const VertexIds ids = ids_of(source.input);
                     nb::list nodes;
                     for (const std::string& name : ids.names()) nodes.append(to_text(name));
                     for (const std::int64_t id : ids.list()) nodes.append(id);
                     return nodes;
                   })
      .def("with_places",
           [](const BoundInput& source, const BoundInput& places) {
             Graph graph = std::get<Graph>(source.input);
             graph.ids = graph.ids.placed(places.points());
             return BoundInput{std::move(graph)};
           })
      .def_prop_ro(
          "has_literal_ids",
          [](const BoundInput& source) { return ids_of(source.input).has_literal_names(); })
      .def_prop_ro("measured_graph",
                   [](const BoundInput& source) { return graph_of(source.input); })
      .def_prop_ro("coordinates",
                   [](const BoundInput& source) -> std::optional<Out<const double>> {
                     const Points* points = places_of(source.input);
                     if (points == nullptr) return std::nullopt;
                     return view(points->coordinates(),
                                 {static_cast<std::size_t>(points->size()),
                                  static_cast<std::size_t>(points->dimension())},
                                 nb::find(source));
                   })
      .def_prop_ro("as_graph",
                   [](const BoundInput& source) { return std::get_if<Graph>(&source.input); });
}

}  // namespace spancover::python
