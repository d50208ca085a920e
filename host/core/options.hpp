#pragma once

#include <spancover/graph.hpp>

namespace spancover {

/// Throws InputError unless the vertex is one of `vertex_count`.
void require_vertex(Vertex vertex, Vertex vertex_count);

/// Throws InputError unless the stretch is a finite number above 1.
void require_stretch(double stretch);

}  // namespace spancover
