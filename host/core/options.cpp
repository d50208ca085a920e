#include "core/options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <spancover/error.hpp>
#include <spancover/io.hpp>
#include <spancover/options.hpp>
#include <spancover/points.hpp>

namespace spancover {
namespace {

constexpr std::array<std::string_view, 6> metric_names{"euclidean",    "manhattan", "chebyshev",
                                                       "great-circle", "matrix",    "geodesic"};
constexpr std::array<std::string_view, 3> backend_names{"auto", "cuda", "cpu"};
constexpr std::array<std::string_view, 2> method_names{"auto", "hierarchy"};
constexpr std::array<std::string_view, 3> effort_names{"normal", "high", "low"};
constexpr std::array<std::string_view, 3> mark_names{"auto", "point", "comma"};

template <class Enum, class Names>
Enum parse(std::string_view what, const Names& names, std::string_view name) {
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) {
    throw InputError{fmt::format("unknown {} '{}'; use {}", what, name, fmt::join(names, ", "))};
  }
  return static_cast<Enum>(found - names.begin());
}

}  // namespace

std::string_view to_string(Metric metric) { return metric_names.at(static_cast<size_t>(metric)); }
std::string_view to_string(Backend backend) {
  return backend_names.at(static_cast<size_t>(backend));
}

Metric parse_metric(std::string_view name) { return parse<Metric>("metric", metric_names, name); }
Backend parse_backend(std::string_view name) {
  return parse<Backend>("back end", backend_names, name);
}
Method parse_method(std::string_view name) { return parse<Method>("method", method_names, name); }
Effort parse_effort(std::string_view name) { return parse<Effort>("effort", effort_names, name); }
DecimalMark parse_decimal_mark(std::string_view name) {
  return parse<DecimalMark>("decimal mark", mark_names, name);
}

std::int64_t edge_limit(const Options& options, std::int64_t vertex_count) {
  if (options.max_edges > 0) return options.max_edges;
  return std::max<std::int64_t>(5'000'000, 128 * vertex_count);
}

void require_vertex(Vertex vertex, Vertex vertex_count) {
  if (vertex < 0 || vertex >= vertex_count) {
    throw InputError{
        fmt::format("there is no vertex {}; the vertices are 0 to {}", vertex, vertex_count - 1)};
  }
}

void require_stretch(double stretch) {
  if (!std::isfinite(stretch) || stretch <= 1) {
    throw InputError{fmt::format("the stretch must be a number above 1, not {}", stretch)};
  }
}

}  // namespace spancover
