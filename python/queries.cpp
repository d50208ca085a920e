#include "bindings.hpp"

namespace spancover::python {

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
              const nb::gil_scoped_release released;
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
      .def(nb::new_([](const Source& source) {
        const auto* points = std::get_if<Points>(&source.input);
        if (points == nullptr) throw InputError{"the cover has no coordinates to snap to"};
        return PointLocator{*points};
      }))
      .def("nearest", [](const PointLocator& locator, const In<double, 1>& place) {
        return locator.nearest(span_of(place));
      });

  nb::class_<SurfaceTracer>(module, "Tracer")
      .def(nb::new_([](const Source& source) { return SurfaceTracer{source.points()}; }))
      .def("trace", [](const SurfaceTracer& tracer, const std::vector<Vertex>& path) {
        const Points line = tracer.trace(path);
        return nb::cast(to_array(std::vector(line.coordinates().begin(), line.coordinates().end())))
            .attr("reshape")(line.size(), line.dimension());
      });
}

}  // namespace spancover::python
