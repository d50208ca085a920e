#include "bindings.hpp"
#include "core/bits.hpp"

namespace spancover::python {
namespace {

template <class Scheme>
void bind_scheme(nb::module_& module, const char* name) {
  nb::class_<Scheme>(module, name)
      .def(
          "__init__",
          [](Scheme* self, const TreeCover& cover, double slack,
             const std::function<routing::Port(Vertex, Vertex)>& port_of) {
            new (self) Scheme{cover, {.slack = slack, .port_of = port_of}};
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
}

bool is_short(std::string_view label) {
  return label.starts_with(static_cast<char>(tags::short_label));
}

std::optional<routing::Header> header_of(std::string_view source, std::string_view target) {
  using namespace routing;
  return is_short(target)
             ? make_header(short_table_from_bytes(source), short_label_from_bytes(target))
             : make_header(label_from_bytes(source), label_from_bytes(target));
}

std::optional<routing::Hop> hop_of(std::string_view table, const routing::Header& header,
                                   std::string_view target) {
  using namespace routing;
  return is_short(target)
             ? step(short_table_from_bytes(table), header, short_label_from_bytes(target))
             : step(table_from_bytes(table), header, label_from_bytes(target));
}

void bind_family(nb::module_& module) {
  using namespace hierarchy;
  using Index = std::tuple<int, int, std::uint64_t>;
  static constexpr auto as_tuple = [](const TreeIndex& index) {
    return Index{index.hierarchy, index.residue, index.pair};
  };
  nb::class_<LabelledFamily>(module, "Family")
      .def(
          "__init__",
          [](LabelledFamily* self, const BoundInput& source, const Options& options) {
            new (self) LabelledFamily{source.input, options};
          },
          ReleasesGil{})
      .def_prop_ro("size", [](const LabelledFamily& own) { return own.family().size(); })
      .def_prop_ro("vertex_count",
                   [](const LabelledFamily& own) { return own.family().vertex_count(); })
      .def("label",
           [](const LabelledFamily& own, Vertex v) { return to_python(to_bytes(own.label(v))); })
      .def("tree", [](const LabelledFamily& own, int hierarchy, int residue,
                      std::uint64_t pair) { return own.family().tree({hierarchy, residue, pair}); })
      .def("path", [](const LabelledFamily& own, Vertex u, Vertex v) -> nb::object {
        const auto path = own.path(u, v);
        if (!path) return nb::none();
        return nb::make_tuple(as_tuple(path->tree), path->vertices, path->length, path->stretch);
      });
  module.def("choose_tree", [](const nb::bytes& from, const nb::bytes& to) {
    const auto index =
        choose_tree(family_label_from_bytes(view_of(from)), family_label_from_bytes(view_of(to)));
    return index ? std::optional{as_tuple(*index)} : std::nullopt;
  });
}

}  // namespace

void bind_routing(nb::module_& module) {
  bind_scheme<routing::Scheme>(module, "Scheme");
  bind_scheme<routing::ShortScheme>(module, "ShortScheme");
  bind_family(module);
  module.def("make_header", [](const nb::bytes& source, const nb::bytes& target) {
    const auto header = header_of(view_of(source), view_of(target));
    return header ? std::optional{to_python(to_bytes(*header))} : std::nullopt;
  });
  module.def("step", [](const nb::bytes& table, const nb::bytes& header, const nb::bytes& target) {
    const auto hop =
        hop_of(view_of(table), routing::header_from_bytes(view_of(header)), view_of(target));
    return hop ? std::optional{std::pair{hop->port, to_python(to_bytes(hop->header))}}
               : std::nullopt;
  });
}

}  // namespace spancover::python
