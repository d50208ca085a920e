// What the files of the module share: conversions, callbacks, and the parts that each binds.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/filesystem.h>
#include <nanobind/stl/function.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <chrono>
#include <spancover/spancover.hpp>

#include "core/option_names.hpp"
#include "gil.hpp"

namespace nb = nanobind;

namespace spancover::python {

using ReleasesGil = nb::call_guard<GilRelease>;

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

inline nb::bytes to_python(const std::string& bytes) {
  return nb::bytes{bytes.data(), bytes.size()};
}
inline std::string_view view_of(const nb::bytes& bytes) { return {bytes.c_str(), bytes.size()}; }

/// A file's name or text can be in any encoding.
inline nb::str to_text(std::string_view text) {
  // NOLINTNEXTLINE(bugprone-suspicious-stringview-data-usage): the size goes with it
  return nb::steal<nb::str>(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

/// With the options that it names spelt as keyword arguments.
inline nb::str to_message(std::string_view text) {
  return to_text(respell_options(text, [](const std::string& name, const std::string& value) {
    if (name == "columns" && value == "y,x") return name + "=['y', 'x']";
    return name + "=" + (value.empty() ? "" : "'" + value + "'");
  }));
}

inline void raise_warning(std::string_view message) {
  with_gil([&] {
    nb::module_::import_("warnings").attr("warn")(to_message(message), nb::arg("stacklevel") = 3);
  });
}

using Listener = std::function<void(std::string_view, double)>;

/// Answers Ctrl-C, and tells the listener of each new phase and some twenty times a second.
inline ProgressCallback watch(Listener listener) {
  using Clock = std::chrono::steady_clock;
  // To copy the listener itself would take the lock.
  return [listener = std::make_shared<Listener>(std::move(listener)), last = Clock::now(),
          phase = std::string{}](const Progress& now) mutable {
    if (now.phase == phase && Clock::now() - last < std::chrono::milliseconds{50}) return true;
    with_gil([&] {
      if (PyErr_CheckSignals() != 0) throw nb::python_error{};
      if (*listener) (*listener)(now.phase, now.fraction);
    });
    last = Clock::now();
    phase = now.phase;
    return true;
  };
}

/// Calls spancover._convert, which has the optional readers.
inline std::string convert_in_python(std::string_view format, std::string_view bytes) {
  return with_gil([&] {
    try {
      const nb::object convert = nb::module_::import_("spancover._convert").attr("convert");
      return std::string{
          view_of(nb::cast<nb::bytes>(convert(format, nb::bytes{bytes.data(), bytes.size()})))};
    } catch (const nb::python_error& error) {
      if (!error.matches(PyExc_ValueError)) throw;
      throw InputError{nb::str{error.value()}.c_str()};
    }
  });
}

template <class T>
Out<const T> view(std::span<const T> values, std::initializer_list<std::size_t> shape,
                  nb::handle owner) {
  return Out<const T>(values.data(), shape, owner);
}

inline nb::tuple to_tuple(const Profile& profile) {
  return nb::make_tuple(profile.launches, profile.waits, profile.work, profile.critical_path,
                        profile.longest_task);
}

/// Keeps the variant opaque to Python.
struct BoundInput {
  Input input;

  [[nodiscard]] const Points& points() const {
    const Points* found = places_of(input);
    if (found == nullptr) throw InputError{"this needs coordinates, and the input has none"};
    return *found;
  }

  /// For an option that no graph or function can have, with places or without.
  [[nodiscard]] const Points& cloud(const std::string& option) const {
    if (const auto* found = std::get_if<Points>(&input)) return *found;
    throw InputError{'`' + option + "` is for points, and not for a graph or a function"};
  }
};

void bind_inputs(nb::module_& module);
void bind_builders(nb::module_& module);
void bind_on_device(nb::module_& module);
void bind_queries(nb::module_& module);
void bind_routing(nb::module_& module);

}  // namespace spancover::python
