// spancover._core: a thin layer under the Python package. _core.pyi declares it.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <chrono>
#include <spancover/spancover.hpp>

namespace nb = nanobind;

namespace spancover::python {
namespace {

using ReleasesGil = nb::call_guard<nb::gil_scoped_release>;

template <class T, std::size_t Axes>
using In = nb::ndarray<const T, nb::ndim<Axes>, nb::c_contig, nb::device::cpu>;
template <class T>
using Out = nb::ndarray<nb::numpy, T>;

template <class Array>
auto span_of(const Array& array) {
  return std::span{array.data(), array.size()};
}

/// An array that takes over the vector's memory.
template <class T>
Out<T> to_array(std::vector<T> values) {
  auto* kept = new std::vector<T>(std::move(values));
  const nb::capsule owner{
      kept, [](void* vector) noexcept { delete static_cast<std::vector<T>*>(vector); }};
  return Out<T>(kept->data(), {kept->size()}, owner);
}

nb::bytes to_python(const std::string& bytes) { return nb::bytes{bytes.data(), bytes.size()}; }
std::string_view view_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

/// A file's name or text can be in any encoding.
nb::str to_text(std::string_view text) {
  // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): the size goes with it
  return nb::steal<nb::str>(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

void raise_warning(std::string_view message) {
  const nb::gil_scoped_acquire gil;
  nb::module_::import_("warnings").attr("warn")(to_text(message), nb::arg("stacklevel") = 3);
}

using Listener = std::function<void(std::string_view, double)>;

/// Answers Ctrl-C, and tells the listener of each new phase and some twenty times a second.
ProgressCallback watch(Listener listener) {
  using Clock = std::chrono::steady_clock;
  return [listener = std::move(listener), last = Clock::now(),
          phase = std::string{}](const Progress& now) mutable {
    if (now.phase == phase && Clock::now() - last < std::chrono::milliseconds{50}) return true;
    const nb::gil_scoped_acquire gil;
    if (PyErr_CheckSignals() != 0) throw nb::python_error{};
    if (listener) listener(now.phase, now.fraction);
    last = Clock::now();
    phase = now.phase;
    return true;
  };
}

/// Keeps the variant opaque to Python.
struct Source {
  Input input;
};

Graph make_graph(Vertex size, const In<Vertex, 2>& ends, const In<double, 1>& weights) {
  if (ends.shape(1) != 2 || ends.shape(0) != weights.size())
    throw InputError{"each edge needs two ends and a weight"};
  Graph graph{size, std::vector<Edge>(weights.size())};
  for (std::size_t i = 0; i < graph.edges.size(); ++i)
    graph.edges[i] = {ends(i, 0), ends(i, 1), weights(i)};
  return simplify(std::move(graph));
}

template <class T>
Out<const T> view(std::span<const T> values, std::initializer_list<std::size_t> shape,
                  nb::handle owner) {
  return Out<const T>(values.data(), shape, owner);
}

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
      .def("lightness", &lightness, ReleasesGil{});
  nb::class_<Spanner, Graph>(module, "Spanner")
      .def_ro("stretch", &Spanner::stretch)
      .def_prop_ro("backend", [](const Spanner& spanner) { return to_string(spanner.backend); });

  nb::class_<Source>(module, "Source")
      .def_static("points",
                  [](const In<double, 2>& rows, std::string_view metric) {
                    const auto width =
                        static_cast<int>(std::min<std::size_t>(rows.shape(1), 1U << 30U));
                    return Source{Points::view(span_of(rows), width, parse_metric(metric),
                                               std::make_shared<In<double, 2>>(rows))};
                  })
      .def_static("graph", [](const Graph& graph) { return Source{graph}; })
      .def_static("custom",
                  [](Vertex size, std::function<double(Vertex, Vertex)> distance) {
                    return Source{CustomMetric{size, std::move(distance)}};
                  })
      .def_static(
          "read",
          [](const std::filesystem::path& path, std::string format,
             std::vector<std::string> columns, std::optional<std::string_view> metric,
             std::string_view decimal) {
            ReadOptions options{.format = std::move(format),
                                .columns = std::move(columns),
                                .decimal = parse_decimal_mark(decimal),
                                .warn = raise_warning};
            if (metric) options.metric = parse_metric(*metric);
            return Source{read_dataset(path, options).input};
          },
          nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), ReleasesGil{})
      .def_static(
          "generate",
          [](std::string_view kind, Vertex count, int dimension, std::uint64_t seed) {
            return Source{generate_points(kind, count, {dimension, seed})};
          },
          ReleasesGil{})
      .def_prop_ro("ids",
                   [](const Source& source) {
                     const VertexIds ids = ids_of(source.input);
                     return std::vector(ids.list().begin(), ids.list().end());
                   })
      .def_prop_ro("coordinates",
                   [](const Source& source) -> std::optional<Out<const double>> {
                     const auto* points = std::get_if<Points>(&source.input);
                     if (points == nullptr) return std::nullopt;
                     return view(points->coordinates(),
                                 {static_cast<std::size_t>(points->size()),
                                  static_cast<std::size_t>(points->dimension())},
                                 nb::find(source));
                   })
      .def_prop_ro("as_graph",
                   [](const Source& source) { return std::get_if<Graph>(&source.input); });
}

void bind_builders(nb::module_& module) {
  nb::class_<Options>(module, "Options")
      .def(nb::new_([](double stretch, std::string_view method, std::string_view backend,
                       int threads, std::uint64_t seed, std::int64_t memory, std::int64_t max_edges,
                       int max_trees, std::int64_t max_demands, Listener listener) {
        return Options{stretch,
                       parse_method(method),
                       parse_backend(backend),
                       threads,
                       seed,
                       memory,
                       max_edges,
                       max_trees,
                       max_demands,
                       watch(std::move(listener)),
                       raise_warning};
      }));
  module.def("cuda_is_usable", &cuda_is_usable);
  module.def(
      "build_spanner",
      [](const Source& source, const Options& options, bool is_exact) {
        return is_exact ? build_greedy_spanner(source.input, options)
                        : build_spanner(source.input, options);
      },
      ReleasesGil{});

  nb::class_<Verdict>(module, "Verdict")
      .def_ro("holds", &Verdict::holds)
      .def_ro("tried_every_pair", &Verdict::tried_every_pair)
      .def_ro("pairs", &Verdict::pairs)
      .def_ro("worst_stretch", &Verdict::worst_stretch)
      .def_prop_ro("worst_pair", [](const Verdict& verdict) {
        return std::pair{verdict.worst_u, verdict.worst_v};
      });

  nb::class_<TreeCover>(module, "TreeCover")
      .def_static(
          "build",
          [](const Source& source, const Options& options) {
            return build_tree_cover(source.input, options);
          },
          ReleasesGil{})
      .def_static("load", &load_tree_cover, ReleasesGil{})
      .def_static("from_bytes",
                  [](const nb::bytes& bytes) { return tree_cover_from_bytes(view_of(bytes)); })
      .def("to_bytes", [](const TreeCover& cover) { return to_python(to_bytes(cover)); })
      .def("save", &save, ReleasesGil{})
      .def("tree", &TreeCover::tree)
      .def(
          "verify",
          [](const TreeCover& cover, bool every_pair) {
            VerifyOptions options{.progress = watch({})};
            if (every_pair) options.every_pair_up_to = cover.vertex_count();
            return verify(cover, options);
          },
          ReleasesGil{})
      .def(
          "draw",
          [](const TreeCover& cover, bool as_page, std::string title, std::optional<int> tree) {
            const DrawOptions options{
                .title = std::move(title), .tree = tree, .warn = raise_warning};
            return as_page ? draw_html(cover, options) : draw_svg(cover, options);
          },
          nb::arg(), nb::arg(), nb::arg().none(), ReleasesGil{})
      .def_prop_ro("source", [](const TreeCover& cover) { return Source{cover.input()}; })
      .def_prop_ro("spanner", &TreeCover::spanner)
      .def_prop_ro("stretch", &TreeCover::stretch)
      .def_prop_ro("max_degree", &TreeCover::max_degree)
      .def_prop_ro("lightness", &TreeCover::lightness)
      .def_prop_ro("parents", [](const TreeCover& cover) {
        return view(cover.parents(),
                    {static_cast<std::size_t>(cover.size()),
                     static_cast<std::size_t>(cover.vertex_count())},
                    nb::find(cover));
      });
}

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

  using routing::Scheme;
  nb::class_<Scheme>(module, "Scheme")
      .def(
          "__init__",
          [](Scheme* self, const TreeCover& cover, double slack,
             std::function<routing::Port(Vertex, Vertex)> port_of) {
            new (self) Scheme{cover, {.slack = slack, .port_of = std::move(port_of)}};
          },
          nb::arg(), nb::arg(), nb::arg().none(), ReleasesGil{})
      .def("label",
           [](const Scheme& scheme, Vertex v) { return to_python(to_bytes(scheme.label(v))); })
      .def("table",
           [](const Scheme& scheme, Vertex v) { return to_python(to_bytes(scheme.table(v))); })
      .def("neighbour", &Scheme::neighbour)
      .def("route", [](const Scheme& scheme, Vertex u, Vertex v) {
        routing::Route route = scheme.route(u, v);
        return std::pair{route.length, to_array(std::move(route.vertices))};
      });
  module.def("make_header",
             [](const nb::bytes& source, const nb::bytes& target) -> std::optional<nb::bytes> {
               const auto header = make_header(routing::label_from_bytes(view_of(source)),
                                               routing::label_from_bytes(view_of(target)));
               return header ? std::optional{to_python(to_bytes(*header))} : std::nullopt;
             });
  module.def("step",
             [](const nb::bytes& table, const nb::bytes& header,
                const nb::bytes& target) -> std::optional<std::pair<routing::Port, nb::bytes>> {
               const auto hop = step(routing::table_from_bytes(view_of(table)),
                                     routing::header_from_bytes(view_of(header)),
                                     routing::label_from_bytes(view_of(target)));
               return hop ? std::optional{std::pair{hop->port, to_python(to_bytes(hop->header))}}
                          : std::nullopt;
             });
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    PyErr_SetObject(PyExc_ValueError, to_text(error.what()).ptr());
  } catch (const Error& error) {
    PyErr_SetObject(PyExc_RuntimeError, to_text(error.what()).ptr());
  }
}

}  // namespace
}  // namespace spancover::python

NB_MODULE(_core, module) {  // NOLINT: nanobind's macro
  using namespace spancover::python;
  nb::set_leak_warnings(false);
  nb::register_exception_translator(translate);
  module.attr("version") = spancover::version;
  bind_inputs(module);
  bind_builders(module);
  bind_queries(module);
}
