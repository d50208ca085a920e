#include "bindings.hpp"
#include "core/memory.hpp"

namespace spancover::python {
namespace {

template <class Real>
void fill_block(const GraphSearch& search, const In<Vertex, 1>& sources,
                const In<Vertex, 1>& targets,
                const nb::ndarray<Real, nb::c_contig, nb::device::cpu>& table, int threads) {
  without_gil([&] {
    search.fill_block(span_of(sources), span_of(targets), span_of(table), {threads, watch({})});
  });
}

}  // namespace

void bind_queries(nb::module_& module) {
  nb::class_<DistanceOracle>(module, "Oracle")
      .def(nb::init<const TreeCover&>(), ReleasesGil{})
      .def(
          "query",
          [](const DistanceOracle& oracle, const In<Vertex, 1>& us, const In<Vertex, 1>& vs,
             int threads) {
            std::vector<double> distances;
            std::vector<int> trees;
            {
              const GilRelease released;
              for (const auto& [distance, tree] : oracle.query(span_of(us), span_of(vs), threads)) {
                distances.push_back(distance);
                trees.push_back(tree);
              }
            }
            return std::pair{to_array(std::move(distances)), to_array(std::move(trees))};
          })
      .def("block",
           [](const DistanceOracle& oracle, const In<Vertex, 1>& sources,
              const In<Vertex, 1>& targets, int threads) {
             return to_array(without_gil([&] {
               return oracle.distance_block(span_of(sources), span_of(targets), threads);
             }));
           })
      .def("path", [](const DistanceOracle& oracle, Vertex u, Vertex v) {
        return to_array(oracle.path(u, v));
      });

  nb::class_<PointLocator>(module, "Locator")
      .def(nb::new_([](const BoundInput& source) {
        const Points* points = places_of(source.input);
        if (points == nullptr) throw InputError{"the cover has no coordinates to snap to"};
        return PointLocator{*points};
      }))
      .def("snap", [](const PointLocator& locator, const In<double, 2>& places) {
        Snapped found = without_gil([&] {
          // The other call refuses a wrong number of coordinates.
          if (places.shape(0) > 0)
            static_cast<void>(locator.nearest(span_of(places).first(places.shape(1))));
          return locator.snap(span_of(places), raise_warning);
        });
        return std::pair{to_array(std::move(found.vertices)), to_array(std::move(found.distances))};
      });

  nb::class_<GraphSearch>(module, "Search")
      .def(nb::init<const Graph&>(), ReleasesGil{})
      .def("nearest_of",
           [](const GraphSearch& search, const In<Vertex, 1>& sources) {
             NearestSources found =
                 without_gil([&] { return search.nearest_of(span_of(sources), {0, watch({})}); });
             return std::pair{to_array(std::move(found.distances)),
                              to_array(std::move(found.sources))};
           })
      .def("within",
           [](const GraphSearch& search, const In<Vertex, 1>& sources, double radius, int threads) {
             Balls found = without_gil(
                 [&] { return search.within(span_of(sources), radius, {threads, watch({})}); });
             return std::tuple{to_array(std::move(found.offsets)),
                               to_array(std::move(found.vertices)),
                               to_array(std::move(found.distances))};
           })
      .def("fill_doubles", &fill_block<double>)
      .def("fill_floats", &fill_block<float>)
      .def("path", &GraphSearch::path, ReleasesGil{})
      .def("farthest_points", [](const GraphSearch& search, Vertex count, Vertex start) {
        return to_array(
            without_gil([&] { return search.farthest_points(count, start, {0, watch({})}); }));
      });
  module.def(
      "surface_graph",
      [](const BoundInput& source) {
        return surface_graph(source.points(), raise_warning, watch({}));
      },
      ReleasesGil{});
  module.def("require_table_memory", &require_table_memory);
  module.def("draw_cells",
             [](const BoundInput& source, const In<Vertex, 1>& cells, std::string title) {
               return draw_cells(source.input, span_of(cells), {.title = std::move(title)});
             });

  nb::class_<SurfaceTracer>(module, "Tracer")
      .def(nb::new_([](const BoundInput& source) { return SurfaceTracer{source.points()}; }))
      .def("trace", [](const SurfaceTracer& tracer, const std::vector<Vertex>& path) {
        const Points line = tracer.trace(path);
        return nb::cast(to_array(std::vector(line.coordinates().begin(), line.coordinates().end())))
            .attr("reshape")(line.size(), line.dimension());
      });
}

}  // namespace spancover::python
