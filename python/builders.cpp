#include "bindings.hpp"
#include "io/uses/cloud_files.hpp"

namespace spancover::python {

void bind_builders(nb::module_& module) {
  nb::class_<Options>(module, "Options")
      .def(nb::new_([](double stretch, std::string_view method, std::string_view backend,
                       int threads, std::uint64_t seed, std::int64_t memory, std::int64_t max_edges,
                       int max_trees, std::int64_t max_demands, Listener listener,
                       std::string_view effort) {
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
                       raise_warning,
                       parse_effort(effort)};
      }));
  module.def("self_test", [](bool quick) {
    const SelfTest result = without_gil([&] { return self_test(quick, watch({}), raise_warning); });
    nb::list cases;
    for (const SelfTestCase& each : result.cases) {
      cases.append(nb::make_tuple(each.input, each.points, each.agrees, each.cpu_seconds,
                                  each.gpu_seconds, each.peak_device_bytes));
    }
    return nb::make_tuple(result.card, cases);
  });
  module.def("cuda_is_usable", &cuda_is_usable,
             "Whether this build has kernels, and a GPU here can run them.");
  module.def(
      "build_spanner",
      [](const BoundInput& source, const Options& options, bool is_exact) {
        return is_exact ? build_greedy_spanner(source.input, options)
                        : build_spanner(source.input, options);
      },
      ReleasesGil{});
  module.def("build_batch_spanner", [](const BoundInput& source, const In<std::int64_t, 1>& batch,
                                       const Options& options) {
    return without_gil(
        [&] { return build_batch_spanner(source.cloud("batch"), span_of(batch), options); });
  });

  module.def(
      "read_clouds",
      [](const std::filesystem::path& a, const std::filesystem::path& b,
         std::optional<std::string_view> metric, bool a_lacks_masses, bool b_lacks_masses) {
        ReadOptions options{.warn = raise_warning, .convert = convert_in_python};
        if (metric) options.metric = parse_metric(*metric);
        const auto clouds = io::read_clouds(
            {.points = a, .mass_option = a_lacks_masses ? "masses_a" : ""},
            {.points = b, .mass_option = b_lacks_masses ? "masses_b" : ""}, options);
        return std::pair{BoundInput{clouds[0].points}, BoundInput{clouds[1].points}};
      },
      nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), ReleasesGil{});
  module.def("transport", [](const BoundInput& a, std::vector<double> masses_a, const BoundInput& b,
                             std::vector<double> masses_b, const Options& options) {
    const Cloud from{a.points(), std::move(masses_a)};
    const Cloud to{b.points(), std::move(masses_b)};
    const Transport found = without_gil([&] { return solve_transport(from, to, options); });
    std::vector<Vertex> ends;
    std::vector<double> masses;
    for (const Shipment& shipment : found.plan) {
      ends.insert(ends.end(), {shipment.from, shipment.to});
      masses.push_back(shipment.mass);
    }
    return nb::make_tuple(found.lower, found.upper, to_array(std::move(ends)),
                          to_array(std::move(masses)));
  });

  nb::class_<Verdict>(module, "Verdict", "What `verify` has measured.")
      .def_ro("holds", &Verdict::holds, "Whether all pairs that were tried keep the stretch.")
      .def_ro("tried_every_pair", &Verdict::tried_every_pair,
              "If not, `holds` is evidence and no proof.")
      .def_ro("pairs", &Verdict::pairs, "How many were tried.")
      .def_ro("worst_stretch", &Verdict::worst_stretch,
              "The largest seen; inf if a pair has no path.")
      .def_ro("mean_stretch", &Verdict::mean_stretch,
              "Over all pairs, or those of the sampled sources; inf if one has no path.")
      .def_prop_ro(
          "worst_pair",
          [](const Verdict& verdict) { return std::pair{verdict.worst_u, verdict.worst_v}; },
          "The positions that have the worst stretch.");

  module.def("verify", [](const BoundInput& source, const Graph& spanner, double stretch,
                          bool every_pair, int threads, std::uint64_t seed, Listener listener) {
    VerifyOptions options{.seed = seed,
                          .threads = threads,
                          .progress = watch(std::move(listener)),
                          .warn = raise_warning};
    if (every_pair) options.every_pair_up_to = vertex_count(source.input);
    return without_gil([&] { return verify(source.input, spanner, stretch, options); });
  });

  nb::class_<TreeCover>(module, "TreeCover")
      .def_static(
          "build",
          [](const BoundInput& source, const Options& options) {
            return build_tree_cover(source.input, options);
          },
          ReleasesGil{})
      .def_static(
          "profile",
          [](const BoundInput& source, const Options& options) {
            auto [cover, profile] = profile_tree_cover(source.input, options);
            return std::tuple{std::move(cover), profile.work, profile.critical_path};
          },
          ReleasesGil{})
      .def_static("load", &load_tree_cover, ReleasesGil{})
      .def_static("from_bytes",
                  [](const nb::bytes& bytes) { return tree_cover_from_bytes(view_of(bytes)); })
      .def("to_bytes", [](const TreeCover& cover) { return to_python(to_bytes(cover)); })
      .def("save", &save, ReleasesGil{})
      .def(
          "with_ids",
          [](const TreeCover& cover, std::vector<std::int64_t> numbers,
             std::vector<std::string> names, bool are_literals) {
            Graph graph = std::get<Graph>(cover.input());
            const VertexIds ids = names.empty()  ? VertexIds{std::move(numbers)}
                                  : are_literals ? VertexIds::named_by_literals(std::move(names))
                                                 : VertexIds::named(std::move(names));
            graph.ids = graph.ids.places() != nullptr ? ids.placed(*graph.ids.places()) : ids;
            return TreeCover{std::move(graph),
                             cover.spanner(),
                             cover.stretch(),
                             {cover.parents().begin(), cover.parents().end()}};
          },
          ReleasesGil{})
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
      .def_prop_ro("source", [](const TreeCover& cover) { return BoundInput{cover.input()}; })
      .def_prop_ro("spanner", &TreeCover::spanner)
      .def_prop_ro("stretch", &TreeCover::stretch)
      .def_prop_ro("max_degree", &TreeCover::max_degree)
      .def_prop_ro("lightness", &TreeCover::lightness)
      .def_prop_ro("least_weight", &TreeCover::least_weight)
      .def_prop_ro("parents", [](const TreeCover& cover) {
        return view(cover.parents(),
                    {static_cast<std::size_t>(cover.size()),
                     static_cast<std::size_t>(cover.vertex_count())},
                    nb::find(cover));
      });
}

}  // namespace spancover::python
