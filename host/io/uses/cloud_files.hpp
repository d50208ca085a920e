// The files of a transport: two of points, and their masses.
#pragma once

#include <array>
#include <spancover/io.hpp>
#include <spancover/transport.hpp>

namespace spancover::io {

struct CloudFiles {
  std::filesystem::path points;
  std::filesystem::path masses{};
  std::string mass_column{};  ///< In the file of masses, or else in that of the points.
  /// The option to name if a column that could hold masses is passed over. Empty says nothing.
  std::string mass_option{};
};

/// The second cloud's coordinates are matched to the first one's by their names, and a file of
/// masses to its points by their ids.
std::array<Cloud, 2> read_clouds(const CloudFiles& a, const CloudFiles& b,
                                 const ReadOptions& options);

}  // namespace spancover::io
