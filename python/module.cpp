// spancover._core: a thin layer under the Python package. _core.pyi declares it.
#include "bindings.hpp"

namespace spancover::python {
namespace {

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    PyErr_SetObject(PyExc_ValueError, to_message(error.what()).ptr());
  } catch (const Error& error) {
    PyErr_SetObject(PyExc_RuntimeError, to_message(error.what()).ptr());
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
  bind_routing(module);
}
