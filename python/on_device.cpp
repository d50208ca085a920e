// Points that lie on a GPU, and edges that stay there.
#include "bindings.hpp"
#include "spanner/backend.hpp"

namespace spancover::python {
namespace {

using AnyArray = nb::ndarray<nb::ro>;
using Batch = std::optional<In<std::int64_t, 1>>;

DevicePoints device_points(const AnyArray& rows, std::string_view metric) {
  constexpr std::size_t largest = largest_point_count;
  const bool has_floats = rows.dtype() == nb::dtype<float>();
  if (rows.ndim() != 2 || (!has_floats && rows.dtype() != nb::dtype<double>()) ||
      rows.size() == 0 || rows.shape(0) > largest || rows.shape(1) > largest) {
    throw InputError{"points on a GPU are float32 or float64, of the shape (n, dimension)"};
  }
  const auto dimension = static_cast<int>(rows.shape(1));
  const std::int64_t stride = rows.shape(0) > 1 ? rows.stride(0) : dimension;
  if ((dimension > 1 && rows.stride(1) != 1) || stride < dimension || stride > largest_point_count)
    throw InputError{"points on a GPU lie row after row, each without gaps"};
  return {has_floats ? nullptr : static_cast<const double*>(rows.data()),
          static_cast<Vertex>(rows.shape(0)),
          dimension,
          parse_metric(metric),
          has_floats ? static_cast<const float*>(rows.data()) : nullptr,
          static_cast<int>(stride)};
}

template <class Rows>
DeviceSpanner build_there(const Rows& points, const Options& options, const Batch& batch) {
  // To the library, an empty index means one cloud.
  if (batch && batch->size() == 0)
    throw InputError{"`batch` is empty, and needs each point's cloud"};
  const auto clouds = batch ? span_of(*batch) : std::span<const std::int64_t>{};
  return without_gil([&] { return build_spanner_on_device(points, options, clouds); });
}

/// It speaks DLPack, and keeps the spanner's memory alive.
template <class T>
auto lend(const DeviceSpanner& spanner, const T* data, std::initializer_list<std::size_t> shape) {
  // Consumers without DLPack's flag for read-only memory refuse such an array.
  return nb::ndarray<nb::array_api, T>(const_cast<T*>(data), shape, nb::find(spanner), {},
                                       nb::dtype<T>(), nb::device::cuda::value, 0);
}

std::size_t columns(const DeviceSpanner& spanner) { return 2 * spanner.edge_count; }

}  // namespace

void bind_on_device(nb::module_& module) {
  nb::class_<DeviceSpanner>(module, "DeviceSpanner")
      .def_ro("vertex_count", &DeviceSpanner::vertex_count)
      .def_ro("stretch", &DeviceSpanner::stretch)
      .def_ro("peak_device_bytes", &DeviceSpanner::peak_device_bytes)
      .def_prop_ro("profile", [](const DeviceSpanner& own) { return to_tuple(own.profile); })
      .def_prop_ro("columns", &columns)
      .def_prop_ro(
          "edge_index",
          [](const DeviceSpanner& own) { return lend(own, own.edge_index, {2, columns(own)}); })
      .def_prop_ro(
          "edge_weight",
          [](const DeviceSpanner& own) { return lend(own, own.edge_weight, {columns(own)}); })
      .def("to_host", &to_host, ReleasesGil{});

  module.def("require_resident", &require_resident);
  module.def("build_spanner_from_device",
             [](const AnyArray& rows, std::string_view metric, const Options& options) {
               const DevicePoints points = device_points(rows, metric);
               return without_gil([&] { return build_spanner(points, options); });
             });
  module.def(
      "build_spanner_on_device",
      [](const AnyArray& rows, std::string_view metric, const Options& options,
         const Batch& batch) { return build_there(device_points(rows, metric), options, batch); },
      nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  module.def(
      "send_and_build_spanner",
      [](const BoundInput& source, const Options& options, const Batch& batch) {
        return build_there(source.cloud("on_device"), options, batch);
      },
      nb::arg(), nb::arg(), nb::arg().none());
}

}  // namespace spancover::python
