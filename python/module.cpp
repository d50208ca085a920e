// spancover._core: a thin layer under the Python package. _core.pyi declares it.
#include "bindings.hpp"
#include "cli/program.hpp"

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

int run_program(const std::vector<nb::bytes>& arguments) {
  std::vector<const char*> words{"spancover"};
  for (const nb::bytes& argument : arguments) words.push_back(argument.c_str());
  return without_gil([&] {
    return cli::run_program(static_cast<int>(words.size()), words.data(), convert_in_python);
  });
}

}  // namespace
}  // namespace spancover::python

NB_MODULE(_core, module) {  // NOLINT: nanobind's macro
  using namespace spancover::python;
  nb::set_leak_warnings(false);
  nb::register_exception_translator(translate);
  module.attr("version") = spancover::version;
  module.def("run_program", &run_program);
  bind_inputs(module);
  bind_builders(module);
  bind_on_device(module);
  bind_queries(module);
  bind_routing(module);
}
