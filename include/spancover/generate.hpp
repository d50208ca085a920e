#pragma once

#include <spancover/points.hpp>
#include <string_view>

namespace spancover {

struct GenerateOptions {
  int dimension = 0;  ///< 0 is 3 for a sphere and 2 for the rest.
  std::uint64_t seed = 0;
};

/// Test points. `kind` is one of:
///  - "uniform": in the unit cube;
///  - "clusters": normal blobs of widths from 0.001 to 0.03;
///  - "sphere": on the surface of the unit ball;
///  - "grid": whole coordinates, row by row;
///  - "spiral": radius 0.93^i at angle 2.399963 i. Beyond 4,000 points the radii fall more slowly,
///    over the same 126 decades, so that distances stay representable.
Points generate_points(std::string_view kind, Vertex count, const GenerateOptions& options = {});

}  // namespace spancover
